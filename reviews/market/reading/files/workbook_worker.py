"""Writes each visible sheet of FOLDER/workbook as FOLDER/N.csv, and prints their names as JSON.

This runs as a script in a process of its own, because the parser can abort or exhaust memory on a damaged file.
"""

import csv
import json
import resource
import sys
from contextlib import suppress
from pathlib import Path

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

LOCKED = 3


def as_text(cell: object) -> str:
    """A spreadsheet shows 15 digits; those after them are noise."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    return str(cell)


def convert(folder: Path) -> dict[str, list[str]]:
    with (folder / "workbook").open("rb") as content:
        workbook = CalamineWorkbook.from_filelike(content)
    names: dict[str, list[str]] = {"visible": [], "hidden": []}
    for sheet in workbook.sheets_metadata:
        if sheet.visible != SheetVisibleEnum.Visible:
            names["hidden"].append(sheet.name)
        elif sheet.typ == SheetTypeEnum.WorkSheet and (cells := workbook.get_sheet_by_name(sheet.name)).height:
            with (folder / f"{len(names['visible'])}.csv").open("w", encoding="utf-8", newline="") as file:
                csv.writer(file).writerows(map(as_text, row) for row in cells.iter_rows())
            names["visible"].append(sheet.name)
    return names


if __name__ == "__main__":
    for limit, most in (
        (resource.RLIMIT_AS, int(sys.argv[2])),
        (resource.RLIMIT_FSIZE, int(sys.argv[2])),
        (resource.RLIMIT_CORE, 0),
    ):
        with suppress(ValueError, OSError):  # macOS has no limit on memory
            resource.setrlimit(limit, (most, most))
    try:
        json.dump(convert(Path(sys.argv[1])), sys.stdout)
    except PasswordError:
        sys.exit(LOCKED)
