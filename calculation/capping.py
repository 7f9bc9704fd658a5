"""Capping the weights of an index that is weighted by market value."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from calculation.messages import Refusal
from calculation.rounding import plain, round_down


def weights(unit_values: Mapping[str, Fraction], factors: Mapping[str, Decimal]) -> dict[str, Fraction]:
    """Each stock's share of the whole, where one unit of its factor is worth `unit_values[code]`."""
    values = {code: unit_values[code] * Fraction(factor) for code, factor in factors.items()}
    total = sum(values.values())
    return {code: value / total for code, value in values.items()}


def capped_factors(
    unit_values: Mapping[str, Fraction], factors: Mapping[str, Decimal], limit: Decimal, unit: Decimal
) -> dict[str, Decimal]:
    """The factors, lowered in whole units until no weight exceeds `limit`."""
    values = {code: unit_values[code] * Fraction(factor) for code, factor in factors.items()}
    if sum(value > 0 for value in values.values()) * limit <= 1:
        raise _impossible(len(factors), limit)
    ceiling = ceiling_of(values, Fraction(limit))
    capped = {
        code: round_down(ceiling / unit_values[code], unit) if values[code] > ceiling else factor
        for code, factor in sorted(factors.items())
    }
    # Rounding one stock down shrinks the whole, which can lift another over the limit again.
    while all(capped.values()):
        shares = weights(unit_values, capped)
        heaviest = max(shares, key=shares.__getitem__)
        if shares[heaviest] <= limit:
            return capped
        capped[heaviest] -= unit
    raise _impossible(len(factors), limit)


def ceiling_of(values: Mapping[str, Fraction], limit: Fraction) -> Fraction:
    """The value at which a stock weighs exactly `limit` once every heavier one is cut down to it."""
    uncapped = sorted(values.values())
    room = Fraction(1)
    while uncapped[-1] > (ceiling := limit * sum(uncapped) / room):
        uncapped.pop()
        room -= limit
    return ceiling


def _impossible(count: int, limit: Decimal) -> Refusal:
    return Refusal(
        "%(count)s stocks cannot be capped at %(limit)s%% each. Check that every eligible stock has been loaded.",
        count=count,
        limit=plain(limit * 100),
    )
