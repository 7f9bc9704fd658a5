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
    units = Fraction(value) / Fraction(unit)
    nearest = math.floor(abs(units) + Fraction(1, 2))
    return _multiple(nearest if units >= 0 else -nearest, unit)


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
