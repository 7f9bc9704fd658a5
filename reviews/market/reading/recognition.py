"""Finding the header among a sheet's first rows, and the layout that it belongs to."""

from dataclasses import dataclass
from functools import lru_cache

from reviews.market.reading.columns import Column
from reviews.market.reading.headings import Header, heading, words_of
from reviews.market.reading.layouts import feeds, holidays, jpx, jquants, nikkei
from reviews.market.reading.layouts.layout import Layout
from reviews.market.reading.layouts.own import OWN
from reviews.market.reading.schema import Kind

# The layout that knows the most of a header's columns wins, and among equals the earliest.
LAYOUTS = (
    *OWN.values(),
    *(jpx.LISTED_ISSUES, jpx.TOPIX_WEIGHTS, jpx.DESIGNATIONS, jpx.DELISTINGS, jpx.BASKET),
    *(nikkei.FACTORS, nikkei.WEIGHTS, nikkei.DAILY_LEVELS, holidays.HOLIDAYS),
    *(jquants.LISTED_ISSUES, jquants.DAILY_PRICES, jquants.DIVIDENDS, jquants.STATEMENTS),
    *(feeds.VENDOR_PRICES, feeds.YAHOO_PRICES),
)
_KNOWN_WORDS = frozenset(word for layout in LAYOUTS for column in layout.columns for word in words_of(column.headings))
_ONLY_NAMES = frozenset({"date", "code", "name", "name_ja"})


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


def recognise(head: list[list[str]]) -> Match | None:
    """The first row that has the marks of a layout."""
    for number, cells in enumerate(head):
        if match := _best_match(Header(number, tuple(cells))):
            return match
    return None


@lru_cache(maxsize=256)
def _best_match(header: Header) -> Match | None:
    if _KNOWN_WORDS.isdisjoint(header.words):
        return None
    matches = (Match(layout, header, header.positions(layout.columns)) for layout in LAYOUTS)
    return max(filter(_is_convincing, matches), key=lambda match: len(match.positions), default=None)


def _is_convincing(match: Match) -> bool:
    if match.layout.missing_marks(match.positions):
        return False
    if not (match.layout.is_own and match.unread):
        return True
    # What matters may be under one of the unknown headings: tables of every kind have a date, a code and a name.
    if match.layout.kind == Kind.PRICES:
        return "close" in match.positions
    return not (match.positions.keys() <= _ONLY_NAMES)
