"""Reading ticks from a file or from the feed: `time,code,price,kind`, as CSV or as a JSON list."""

import csv
import io
from collections.abc import Iterable, Mapping
from datetime import datetime

import msgspec

from calculation.levels.intraday import Tick, TickKind
from calculation.messages import Refusal
from reviews.core.clock import TOKYO
from reviews.market.reading.cells.codes import read_code
from reviews.market.reading.cells.numbers import read_number
from reviews.market.reading.cells.text import shown

_DATE_LENGTH = len("2026-04-02")


def read_csv(content: bytes) -> list[Tick]:
    try:
        reader = csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline=""), restval="")
        reader.fieldnames = [name.strip().lower() for name in reader.fieldnames or ()]
        if missing := [name for name in Tick._fields if name not in reader.fieldnames]:
            raise Refusal(
                "Ticks need the columns time, code, price and kind. Missing: %(names)s.", names=", ".join(missing)
            )
        return _read((reader.line_num, row) for row in reader)
    except (UnicodeDecodeError, csv.Error):
        raise Refusal("The ticks are not a CSV file in UTF-8.") from None


def read_json(content: bytes) -> list[Tick]:
    try:
        rows = msgspec.json.decode(content, type=list[dict[str, str | int | float | None]])
    except (msgspec.DecodeError, UnicodeDecodeError):
        raise Refusal("The ticks are not a JSON list of objects with time, code, price and kind.") from None
    texts = ({name: "" if row.get(name) is None else str(row[name]) for name in Tick._fields} for row in rows)
    return _read(enumerate(texts, start=1))


def _read(rows: Iterable[tuple[int, Mapping[str, str]]]) -> list[Tick]:
    ticks = []
    for number, row in rows:
        try:
            ticks.append(_tick(row))
        except Refusal as fault:
            raise Refusal("Row %(row)s of the ticks: %(problem)s", row=number, problem=fault.message) from None
    return ticks


def _tick(row: Mapping[str, str]) -> Tick:
    time, code, kind = _time(row["time"].strip()), read_code(row["code"]), _kind(row["kind"])
    if kind == TickKind.CANCEL:
        return Tick(time, code, None, kind)
    if (price := read_number(row["price"])) <= 0:
        raise Refusal("A price must be above zero, and %(price)s is not.", price=price)
    return Tick(time, code, price, kind)


def _kind(cell: str) -> TickKind:
    try:
        return TickKind(cell.strip().lower())
    except ValueError:
        raise Refusal("“%(cell)s” is not trade, quote or cancel.", cell=shown(cell)) from None


def _time(cell: str) -> datetime:
    """Tokyo's, unless it names another zone."""
    try:
        time = datetime.fromisoformat(cell if len(cell) > _DATE_LENGTH else "")
        return time.astimezone(TOKYO).replace(tzinfo=None) if time.tzinfo else time
    except (ValueError, OverflowError):
        raise Refusal("“%(cell)s” is not a time such as 2026-04-02T09:00:03.", cell=shown(cell)) from None
