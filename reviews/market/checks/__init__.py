"""The checks that need stored data. Importing this package registers them."""

from reviews.market.checks import codes, days, moves, restatements, spin_offs

__all__ = ["codes", "days", "moves", "restatements", "spin_offs"]
