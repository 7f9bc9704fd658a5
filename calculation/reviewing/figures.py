"""Figures as the text that tables and sentences hold."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from calculation.messages import Message, message, verbatim
from calculation.rounding import Exact, round_half_up

_MILLION = 1_000_000
_NAMED_AT_MOST = 12


def fixed(value: Exact, places: int = 0) -> str:
    return f"{round_half_up(value, Decimal(1).scaleb(-places)):f}"


def percent(share: Exact, places: int = 2) -> str:
    return fixed(Fraction(share) * 100, places)


def signed(gap: Decimal) -> str:
    return f"{gap:+.1f}".replace("-", "−")


def millions(yen: Exact) -> str:
    """For a sentence: millions read naturally in both languages."""
    return f"{round_half_up(Fraction(yen) / _MILLION, Decimal(1)):,f}"


def listing(items: Iterable[object]) -> Message:
    """The first few items, and how many more there are."""
    names = [str(item) for item in items]
    first = ", ".join(names[:_NAMED_AT_MOST])
    if len(names) <= _NAMED_AT_MOST:
        return verbatim(first)
    return message("%(items)s and %(count)s more", items=first, count=len(names) - _NAMED_AT_MOST)
