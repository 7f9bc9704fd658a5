"""Exact rounding. Unrounded quantities are fractions; what is published is a decimal."""

import math
from decimal import MAX_PREC, Context, Decimal
from fractions import Fraction

Exact = Fraction | Decimal | int

_LOSSLESS = Context(prec=MAX_PREC)


def round_down(value: Exact, unit: Decimal) -> Decimal:
    return _multiple(math.floor(Fraction(value) / Fraction(unit)), unit)


def round_up(value: Exact, unit: Decimal) -> Decimal:
    return _multiple(math.ceil(Fraction(value) / Fraction(unit)), unit)


def round_half_up(value: Exact, unit: Decimal) -> Decimal:
    """Halves move away from zero."""
    # In whole numbers, because reducing fractions takes most of the time of a file with thousands of rows.
    (numerator, denominator), (unit_numerator, unit_denominator) = value.as_integer_ratio(), unit.as_integer_ratio()
    units, rest = divmod(abs(numerator) * unit_denominator, denominator * unit_numerator)
    nearest = units + (2 * rest >= denominator * unit_numerator)
    return _multiple(nearest if numerator >= 0 else -nearest, unit)


def times(value: Decimal, ratio: Decimal) -> Decimal:
    """A product with every digit kept."""
    return _LOSSLESS.multiply(value, ratio)


def plain(value: Decimal) -> str:
    """The number without an exponent or trailing zeros."""
    return f"{value.normalize(_LOSSLESS):f}"


def with_places(value: Decimal, places: int = 0) -> Decimal:
    """The same number, written with `places` decimals or as many more as it needs."""
    padded = value.quantize(Decimal(1).scaleb(-places), context=_LOSSLESS)
    return padded if padded == value else value.normalize(_LOSSLESS)


def _multiple(count: int, unit: Decimal) -> Decimal:
    return times(Decimal(count), unit)
