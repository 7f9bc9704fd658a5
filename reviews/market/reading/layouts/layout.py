"""A layout: the columns of one kind of file, and how its rows become the product's tables."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Any

from calculation.messages import Message
from reviews.market.reading.columns import Column
from reviews.market.reading.headings import words_of
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.results import Row, Snapshot
from reviews.market.reading.schema import SCHEMAS, Kind


@dataclass(frozen=True)
class Part:
    """The rows that a file gives to one table."""

    kind: Kind
    rows: list[Row]
    snapshot: Snapshot | None = None
    is_derived: bool = False


@dataclass(frozen=True)
class Glance:
    """What is seen of a sheet before its rows are read.

    `caption` is the file's name and the titles. For each heading in `words`, `columns` has its first filled cells.
    """

    caption: str
    words: list[str]
    columns: list[list[str]]

    def below(self, headings: str) -> list[str] | None:
        """`None` if none of these headings is there."""
        return next((self.columns[self.words.index(word)] for word in words_of(headings) if word in self.words), None)


@dataclass(frozen=True)
class Layout:
    """A header has this layout if it has each of the `marks`: column names, with `|` between alternatives.

    Without `convert`, the rows go to the table `kind` as they are. A `feed` is a vendor's series of prices.
    A `general` layout goes by common words, so it must account for the columns that it leaves unread.
    Where different files share one header, `variant` gives the layout that a glance shows this one to have.
    """

    label: Message
    kind: Kind
    columns: tuple[Column, ...]
    marks: str
    convert: Callable[[list[Row], Inquiry], list[Part]] | None = None
    is_own: bool = False
    is_feed: bool = False
    is_adjusted: bool = False
    is_dated_list: bool = False
    skips_rows_without_code: bool = False
    is_general: bool = False
    variant: Callable[[Glance], "Layout | None"] | None = None

    def missing_marks(self, names: Collection[str]) -> list[list[str]]:
        alternatives = (mark.split("|") for mark in self.marks.split())
        return [either for either in alternatives if not any(name in names for name in either)]


def row_of(kind: Kind, row: Row, /, **changes: Any) -> Row:
    """A row of the table `kind`, from the values of the same names and any changes."""
    values = row.values | changes
    return Row(row.number, {column.name: values.get(column.name) for column in SCHEMAS[kind].columns})


def part_of(kind: Kind, rows: Iterable[Row], /, **changes: Any) -> Part:
    return Part(kind, [row_of(kind, row, **changes) for row in rows])


def column_of(kind: Kind, name: str, headings: str) -> Column:
    """One of the product's columns under a publisher's headings."""
    return SCHEMAS[kind][name].headed(headings)
