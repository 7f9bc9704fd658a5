"""The checks that need stored data. Importing this package registers them."""

from reviews.market.checks import codes, days, dividends, levels, months, moves, restatements, shares, spin_offs

__all__ = ["codes", "days", "dividends", "levels", "months", "moves", "restatements", "shares", "spin_offs"]
