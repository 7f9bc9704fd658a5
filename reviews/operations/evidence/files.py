"""The forms that an archive's files take."""

from collections.abc import Iterable, Sequence
from datetime import datetime

import msgspec

from calculation.messages import Message
from reviews.core.clock import TOKYO
from reviews.core.models import User
from reviews.core.wording import say
from reviews.exports.csv_file import write_csv
from reviews.exports.sheets import Sheet, Value

# A path inside the archive, and the bytes there.
File = tuple[str, bytes]

MANIFEST = "SHA256SUMS"
TABLES = "inputs/tables"
SETTING = "inputs/setting.json"
OUTCOME = "results/outcome.json"

Cell = Value | Message | User


def json_file(path: str, value: object) -> File:
    return path, msgspec.json.format(msgspec.json.encode(value)) + b"\n"


def csv_file(path: str, header: Sequence[str], rows: Iterable[Iterable[Cell]]) -> File:
    return path, write_csv(Sheet(path, header, [[_value(cell) for cell in row] for row in rows]))


def _value(cell: Cell) -> Value:
    match cell:
        case bool():
            return "yes" if cell else "no"
        case datetime():
            return cell.astimezone(TOKYO).isoformat(timespec="seconds")
        case Message():
            return say(cell)
        case User():
            return cell.username
        case _:
            return cell
