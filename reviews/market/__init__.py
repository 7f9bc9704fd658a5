"""Market facts: securities, designations, actions, dividends and prices."""
