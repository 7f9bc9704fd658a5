"""Exact sums of products, by long multiplication in NumPy.

An index's sum overflows 64 bits. Cut into 16-bit digits, every product fits in 32, so that billions can be added.
"""

from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

_DIGIT = np.dtype("<u2")
_BITS = 16


class Quantities:
    """A row of decimals of any length, none of them negative."""

    def __init__(self, size: int) -> None:
        self._units = [0] * size
        self._units_in_one = 1
        self._digits = np.zeros((1, size), dtype=np.int64)

    def __setitem__(self, column: int, quantity: Decimal) -> None:
        numerator, denominator = quantity.as_integer_ratio()
        while self._units_in_one % denominator:
            # By a whole digit's worth of places, so that it is seldom needed.
            self._units_in_one *= 10_000
            self._units = [units * 10_000 for units in self._units]
            self._cut_all()
        self._units[column] = units = numerator * (self._units_in_one // denominator)
        if units.bit_length() > _BITS * len(self._digits):
            self._cut_all()
        self._digits[:, column] = np.frombuffer(self._bytes(units, len(self._digits)), _DIGIT)

    def dot(self, counts: NDArray[np.int64]) -> Fraction:
        """The sum of each quantity times its count."""
        digits = counts.astype("<i8").view(_DIGIT).reshape(-1, 64 // _BITS)
        products = np.einsum("ik,jk->ij", self._digits, np.ascontiguousarray(digits.T, dtype=np.int64)).tolist()
        total = sum(each << _BITS * (i + j) for i, row in enumerate(products) for j, each in enumerate(row))
        return Fraction(total, self._units_in_one)

    def _cut_all(self) -> None:
        length = max(self._units).bit_length() // _BITS + 1
        digits = np.frombuffer(b"".join(self._bytes(units, length) for units in self._units), _DIGIT)
        self._digits = np.ascontiguousarray(digits.reshape(-1, length).T, dtype=np.int64)

    @staticmethod
    def _bytes(units: int, digits: int) -> bytes:
        return units.to_bytes(digits * _DIGIT.itemsize, "little")
