"""Finding the header among a sheet's first rows, and the layout that it belongs to."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

from calculation.messages import Refusal
from reviews.market.reading.cells.numbers import unit_power
from reviews.market.reading.cells.text import folded, is_blank, plain
from reviews.market.reading.columns import Column, Form
from reviews.market.reading.headings import Header, heading, words_of
from reviews.market.reading.layouts import feeds, holidays, jpx, jquants, nikkei
from reviews.market.reading.layouts.layout import Glance, Layout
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
_ROWS_GLANCED_AT = 8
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
        return bool(self.unread) and self.layout.is_general and not self.layout.is_adjusted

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


def with_groups_headed(head: list[list[str]]) -> list[list[str]]:
    """A heading that spans several columns is joined to the words under it, as in `浮動株比率 変更後`."""
    for number, (cells, below) in enumerate(pairwise(head)):
        if any(map(is_heading, cells)):
            if _spans_columns(cells, below):
                return [*head[:number], [], list(_joined_headings(cells, below)), *head[number + 2 :]]
            break
    return head


def _spans_columns(cells: list[str], below: list[str]) -> bool:
    if len(cells) != len(below) or folded(below[0]) or any(map(str.isdigit, "".join(below))):
        return False
    return any(folded(under) and not folded(cell) for cell, under in zip(cells, below, strict=True))


def _joined_headings(cells: list[str], below: list[str]) -> Iterator[str]:
    group = ""
    for cell, under in zip(cells, below, strict=True):
        group = cell if folded(cell) else group
        yield f"{group} {under}".strip() if folded(under) else cell


def glance_at(head: list[list[str]], header: Header, file: str) -> Glance:
    """Notes and totals are passed over: a row counts if it has a digit and two cells or more."""
    rows = [
        row for row in head[header.last_row + 1 :] if sum(map(bool, row)) > 1 and any(map(_starts_with_a_digit, row))
    ]
    columns = [
        [row[at] for row in rows[:_ROWS_GLANCED_AT] if at < len(row) and not is_blank(row[at])]
        for at in range(len(header.cells))
    ]
    titles = (cell for row in head[: header.row] for cell in row)
    return Glance(" ".join([file.rpartition("/")[2], *titles]), header.words, columns)


def refined(match: Match, glance: Glance) -> Match:
    """The match as the file's name and first rows bear it out.

    A needed choice that no heading gives, such as the kind of designation, is in the column whose cells name it.
    """
    if match.layout.variant and (layout := match.layout.variant(glance)):
        match = Match(layout, match.header, match.header.positions(layout.columns))
    positions = dict(match.positions)
    for column in match.layout.columns:
        if column.required and column.form == Form.CHOICE and column.name not in positions:
            unread = (at for at in range(len(glance.columns)) if at not in positions.values())
            if found := [at for at in unread if fits(column, glance.columns[at])]:
                positions[column.name] = found[0]
    return replace(match, positions=positions)


def fits(column: Column, cells: list[str]) -> bool:
    """Whether the column can read most of the cells. One that it cannot is then refused, and not passed over."""
    count = 0
    for cell in cells:
        with suppress(Refusal):
            count += column.read(cell) is not None
    return bool(cells) and count * 2 >= len(cells)


def _starts_with_a_digit(cell: str) -> bool:
    return cell.lstrip()[:1].isdigit()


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
