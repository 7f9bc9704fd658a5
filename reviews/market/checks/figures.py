"""Comparing figures, and quoting them in a warning."""

from decimal import Decimal

Figure = Decimal | float

# A slipped decimal point makes a figure ten times what it should be, give or take the change that was meant.
SLIPPED_DIGIT = 8


def are_apart(one: Figure, other: Figure, times: float) -> bool:
    """Whether either is at least so many times the other."""
    smaller, larger = sorted((float(one), float(other)))
    return larger > 0 and larger >= smaller * times


def quoted(figure: Figure) -> str:
    """With thousands separators, and without the noise of a division."""
    return f"{Decimal(f'{figure:.15g}').normalize():,f}"


def about(estimate: Figure) -> str:
    return quoted(Decimal(f"{estimate:.4g}"))
