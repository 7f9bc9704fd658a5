"""A table's header: which of its cells is which column, and in what unit."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import permutations
from typing import NamedTuple

from reviews.market.reading.cells.numbers import unit_power
from reviews.market.reading.cells.text import folded, plain
from reviews.market.reading.columns import Column

_BRACKETED = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_TRAILING_UNIT = re.compile(
    r"(?:[ _/:]|(?=[十百千万億]+[円株]$))"
    r"(\S*[円株]|%|(?:jpy|yen)(?:[ _][a-z]+)?|(?:mn|bn|millions?)(?:[ _](?:jpy|yen))?)$",
    re.IGNORECASE,
)
_FOOTNOTE = re.compile(r"\(?[※*注]\d*\)?$")


class Heading(NamedTuple):
    word: str
    unit: str = ""

    @property
    def power(self) -> int | None:
        """The unit as a power of ten, or `None` if the heading gives none."""
        return unit_power(self.unit) if self.unit else None


@lru_cache(maxsize=4096)
def heading(cell: str) -> Heading:
    """Only a unit is dropped from a heading, so that `Close (USD)` and `Close (adjusted)` are not `Close`."""
    text = _FOOTNOTE.sub("", plain(cell[:200]))
    found = _BRACKETED.search(text) or _TRAILING_UNIT.search(text)
    if found and unit_power(unit := found[1].replace("_", " ")) is not None:
        return Heading(folded(text[: found.start()] + text[found.end() :]), unit)
    return Heading(folded(text))


@lru_cache(maxsize=1024)
def words_of(headings: str) -> tuple[str, ...]:
    """A heading may also be in both languages at once, as in `終値 Close`."""
    words = [heading(each).word for each in headings.split("|") if each]
    return (*words, *(one + other for one, other in permutations(words, 2) if one.isascii() != other.isascii()))


@dataclass(frozen=True)
class Header:
    """`row` is its place in the sheet's head."""

    row: int
    cells: tuple[str, ...]
    height: int = 1

    @property
    def last_row(self) -> int:
        return self.row + self.height - 1

    @cached_property
    def words(self) -> list[str]:
        return [heading(cell).word for cell in self.cells]

    @property
    def signature(self) -> str:
        """The same for every file with these headings, in whatever order and spelling."""
        return hashlib.sha256("|".join(sorted(filter(None, self.words))).encode()).hexdigest()[:32]

    def positions(self, columns: Iterable[Column]) -> dict[str, int]:
        """Where each column stands, by the best of its headings that is here."""
        positions = {}
        for column in columns:
            if word := next((word for word in words_of(column.headings) if word in self.words), None):
                positions[column.name] = self.words.index(word)
        return positions
