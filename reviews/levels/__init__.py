"""Official closes, their ledger, and intraday values."""
