"""Numbers as a working writes them, so that a reader with a calculator gets the same."""

from decimal import Decimal
from fractions import Fraction

from calculation.messages import Message, message
from calculation.rounding import Exact, plain, round_down


def digits(value: Exact, places: int = 4) -> str:
    """The number, cut after `places` and marked with an ellipsis if it goes on.

    It is never rounded up, which would show 0.79999 as a 0.8 that the next step rounds down to 0.7.
    """
    size = abs(Fraction(value))
    cut = round_down(size, Decimal(1).scaleb(-places))
    sign = "−" if value < 0 else ""
    return f"{sign}{Decimal(plain(cut)):,f}" if cut == size else f"{sign}{cut:,f}…"


def exactly(value: Decimal) -> str:
    return f"{Decimal(plain(value)):,f}"


def percentage(share: Exact) -> str:
    return f"{digits(Fraction(share) * 100)}%"


def yen(amount: Exact) -> Message:
    return message("¥%(amount)s", amount=digits(amount, 2))
