"""The rows of the table. Each module’s `measure` runs both sides and judges them against the target."""
