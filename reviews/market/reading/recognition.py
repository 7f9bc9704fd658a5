"""Finding the header among a sheet's first rows, and the layout that it belongs to."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from reviews.market.reading.cells.numbers import unit_power
from reviews.market.reading.cells.text import folded, plain
from reviews.market.reading.columns import Column
from reviews.market.reading.headings import Header, heading, words_of
from reviews.market.reading.layouts import feeds, holidays, jpx, jquants, nikkei
from reviews.market.reading.layouts.layout import Layout
from reviews.market.reading.layouts.own import OWN, SECURITIES_WITH_SHARES
from reviews.market.reading.schema import Kind

# The layout that knows the most of a header's columns wins, and among equals the earliest.
LAYOUTS = (
    *(*OWN.values(), SECURITIES_WITH_SHARES),
    *(jpx.LISTED_ISSUES, jpx.TOPIX_WEIGHTS, jpx.DESIGNATIONS, jpx.DELISTINGS, *jpx.BASKETS),
    *(nikkei.FACTORS, nikkei.WEIGHTS, nikkei.DAILY_LEVELS, holidays.HOLIDAYS),
    *(jquants.LISTED_ISSUES, jquants.DAILY_PRICES, jquants.DIVIDENDS, jquants.STATEMENTS),
    *(feeds.VENDOR_PRICES, feeds.YAHOO_PRICES),
)
_KNOWN_WORDS = frozenset(word for layout in LAYOUTS for column in layout.columns for word in words_of(column.headings))
_DATES = [column for layout in LAYOUTS for column in layout.columns if column.name == "date"]
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")
_DESCRIPTIVE = frozenset({"name", "name_ja", "market", "tse_sector", "isin", "announced_on"})
_ONLY_NAMES = frozenset({"date", "code", "name", "name_ja", "isin", "announced_on"})


@dataclass(frozen=True)
class Match:
    """`positions` says where each of the layout's columns stands in the header, if it is there."""

    layout: Layout
    header: Header
    positions: dict[str, int]

    @property
    def columns(self) -> list[Column]:
        return [column for column in self.layout.columns if column.name in self.positions]

    @property
    def unread(self) -> list[str]:
        used = self.positions.values()
        return [cell.strip() for at, cell in enumerate(self.header.cells) if at not in used and self.header.words[at]]

    @property
    def is_loose(self) -> bool:
        """It goes by common words, not by a publisher's own, and leaves columns that the user may want to map."""
        return bool(self.unread) and (self.layout.is_own or self.layout.is_feed) and not self.layout.is_adjusted

    def heading_of(self, name: str) -> str:
        return " ".join(self.header.cells[self.positions[name]].split())


def is_heading(cell: str) -> bool:
    return not cell[:1].isdigit() and heading(cell).word in _KNOWN_WORDS


def with_dates_headed(head: list[list[str]]) -> list[list[str]]:
    """pandas writes an index of dates under an empty heading, or under yfinance's label `Price`."""
    for number, (cells, below) in enumerate(pairwise(head)):
        if any(map(is_heading, cells)):
            is_unnamed = folded(cells[0]) in {"", "unnamed0", "price"} and not Header(0, tuple(cells)).positions(_DATES)
            if is_unnamed and below and _ISO_DATE.match(below[0]):
                return [*head[:number], ["Date", *cells[1:]], *head[number + 1 :]]
            break
    return head


def recognise(head: list[list[str]]) -> Match | None:
    """The first row that has the marks of a layout."""
    for number, cells in enumerate(head):
        if match := _best_match(Header(number, tuple(cells))):
            return match
    return None


def with_second_row(match: Match, head: list[list[str]]) -> Match:
    """The row under a header belongs to it if it gives the units, or the same headings in another language."""
    header = match.header
    below = next(iter(head[header.row + 1 :]), [])
    if len(below) != len(header.cells) or not any(folded(cell) or "%" in plain(cell) for cell in below):
        return match
    units = [heading(cell).unit if is_heading(cell) else plain(cell).strip("()[]") for cell in below]
    again = _best_match(Header(header.row + 1, tuple(below)))
    is_translation = again and again.positions.items() <= match.positions.items()
    if not is_translation and any(unit_power(unit) is None or unit.isdigit() for unit in units):
        return match
    cells = (
        f"{cell} ({unit})" if unit_power(unit) and not heading(cell).unit else cell
        for cell, unit in zip(header.cells, units, strict=True)
    )
    return replace(match, header=Header(header.row, tuple(cells), height=2))


@lru_cache(maxsize=256)
def _best_match(header: Header) -> Match | None:
    if _KNOWN_WORDS.isdisjoint(header.words):
        return None
    matches = (Match(layout, header, header.positions(layout.columns)) for layout in LAYOUTS)
    return max(filter(_is_convincing, matches), key=_weight, default=None)


def _weight(match: Match) -> int:
    """Any table may describe its stocks, so prices beside a name and a market are still prices."""
    is_partly_read = match.layout is OWN[Kind.SECURITIES] and match.unread
    return len(match.positions.keys() - _DESCRIPTIVE if is_partly_read else match.positions)


def _is_convincing(match: Match) -> bool:
    if match.layout.missing_marks(match.positions):
        return False
    if not (match.layout.is_own and match.unread):
        return True
    # What matters may be under one of the unknown headings: tables of every kind have a date, a code and a name.
    if match.layout.kind == Kind.PRICES:
        return "close" in match.positions
    return not (match.positions.keys() <= _ONLY_NAMES)
