"""The gate's figures as the text that its sentences hold."""

from decimal import Decimal
from fractions import Fraction

from calculation.rounding import plain, round_half_up

HUNDREDTH = Decimal("0.01")


def percent(share: float) -> str:
    return f"{share * 100:,.2f}"


def signed_percent(share: float) -> str:
    return f"{share * 100:+,.2f}".replace("-", "−")


def amount(value: float | Decimal | Fraction) -> str:
    """A price or a quantity, with at most two places."""
    return f"{Decimal(plain(round_half_up(Fraction(value), HUNDREDTH))):,f}"
