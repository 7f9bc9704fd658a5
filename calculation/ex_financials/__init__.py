"""The TOPIX Ex-Financials guidebook."""
