"""What goes into a reading and what comes out of it."""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

import pyarrow as pa
import pyarrow.compute as pc

from calculation.messages import Message, message
from reviews.market.reading.schema import Kind

# A file's name, then a question's key. Answers under a folder, zip or workbook cover all that is in it.
Answers = Mapping[str, Mapping[str, str]]
EVERY_FILE = "*"


@dataclass(frozen=True)
class Source:
    """A file's bytes, or the path of a file or folder. A path is streamed, so it needs less memory."""

    name: str
    content: bytes | Path


@dataclass(frozen=True)
class Finding:
    """A fault or a warning. `row` counts as a spreadsheet does; `code` is the stock concerned, if there is just one."""

    message: Message
    file: str
    row: int | None = None
    column: str | None = None
    code: str | None = None

    @property
    def located(self) -> Message:
        """The message, led by its place."""
        place = {"file": self.file, "problem": self.message}
        if self.row and self.column:
            return message(
                "%(file)s, row %(row)s, column %(column)s: %(problem)s", row=self.row, column=self.column, **place
            )
        if self.row:
            return message("%(file)s, row %(row)s: %(problem)s", row=self.row, **place)
        return message("%(file)s: %(problem)s", **place)

    def __str__(self) -> str:
        return str(self.located)


@dataclass(frozen=True)
class Question:
    """Something that a file does not say. `answer` is what was given or assumed; `suggestion` is only a hint."""

    file: str
    key: str
    prompt: Message
    choices: tuple[tuple[str, Message], ...] = ()
    input: Literal["text", "date"] = "text"
    required: bool = True
    answer: str = ""
    suggestion: str = ""

    @property
    def is_open(self) -> bool:
        return self.required and not self.answer


class Row(NamedTuple):
    """`values` has every column of the table's schema, and `None` for a blank."""

    number: int
    values: dict[str, Any]


@dataclass(frozen=True)
class Snapshot:
    """The file claims to name every listed security, or every member of TOPIX, on this date."""

    scope: Literal["listing", "topix"]
    date: dt.date


@dataclass
class Table:
    """Prices are in `prices`; every other kind is in `rows`.

    `prices` has `row`, `date`, a dictionary-encoded `code` and the float columns that the file has, NaN for a blank.
    A table that `is_derived` is what the file's disclosures come to on their own. Other files' may revise it.
    """

    kind: Kind
    file: str
    layout: Message
    rows: list[Row] = field(default_factory=list)
    prices: pa.Table | None = None
    assumptions: list[Message] = field(default_factory=list)
    snapshot: Snapshot | None = None
    is_derived: bool = False

    def __len__(self) -> int:
        return len(self.rows if self.prices is None else self.prices)

    @property
    def span(self) -> tuple[dt.date, dt.date] | None:
        """The first and the last date of its rows."""
        if self.prices is not None:
            days = pc.min_max(self.prices["date"]).as_py().values()
        else:
            days = [row.values.get(column) for row in self.rows for column in ("date", "record_date", "designated_on")]
        dated = [day for day in days if day]
        return (min(dated), max(dated)) if dated else None


@dataclass
class Reading:
    """`mappings` holds the column mappings that were used, by header signature, to be passed in next time."""

    tables: list[Table] = field(default_factory=list)
    faults: list[Finding] = field(default_factory=list)
    warnings: list[Finding] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    mappings: dict[str, dict[str, str]] = field(default_factory=dict)

    @property
    def open_questions(self) -> list[Question]:
        return [question for question in self.questions if question.is_open]

    @property
    def is_ready(self) -> bool:
        """Only then may any of the tables be stored."""
        return not self.faults and not self.open_questions

    def of_kind(self, kind: Kind) -> list[Table]:
        return [table for table in self.tables if table.kind == kind]
