"""Excel and OpenDocument workbooks."""

import io
import json
import re
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from calculation.messages import Refusal, message
from reviews.market.reading import limits
from reviews.market.reading.files import workbook_worker
from reviews.market.reading.files.delimited import delimited_sheet
from reviews.market.reading.files.sheets import Sheet
from reviews.market.reading.files.unpacking import BLOCK, ZIP, damaged
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.naming import code_in_name, date_in_name


def workbook_sheets(content: bytes, inquiry: Inquiry) -> Iterator[tuple[str, Sheet]]:
    """Each visible sheet that has cells, with its name if there are several or it has a code or a date."""
    if content.startswith(ZIP):
        _check_size(content)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "workbook").write_bytes(content)
        names = _convert(folder)
        if names["hidden"]:
            inquiry.warn(message("Hidden sheets are left out: %(names)s.", names=", ".join(names["hidden"])))
        for number, name in enumerate(names["visible"]):
            path = Path(folder, f"{number}.csv")
            inquiry.budget.spend(unpacked_bytes=path.stat().st_size)
            with path.open("rb") as file:
                sheet = delimited_sheet(iter(partial(file.read, BLOCK), b""), bool, delimiters=",")
                is_telling = len(names["visible"]) > 1 or code_in_name(name) or date_in_name(name)
                yield (name if is_telling else ""), sheet


def _check_size(content: bytes) -> None:
    try:
        entries = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except ValueError:
        raise damaged() from None
    limits.check_compression(len(content), sum(entry.file_size for entry in entries))


def _convert(folder: str) -> dict[str, list[str]]:
    command = [sys.executable, "-P", workbook_worker.__file__, folder, str(limits.WORKBOOK_MEMORY)]
    try:
        done = subprocess.run(command, capture_output=True, timeout=limits.WORKBOOK_SECONDS, check=False)  # noqa: S603
    except subprocess.TimeoutExpired:
        raise Refusal(
            "The workbook did not open within %(limit)s seconds. Save it as CSV.", limit=limits.WORKBOOK_SECONDS
        ) from None
    if done.returncode == workbook_worker.LOCKED:
        raise Refusal("The workbook is protected by a password. Save a copy without one.")
    if re.search(rb"(?i)memory|limit exceeded|file too large", done.stderr):
        raise Refusal("The workbook is damaged, or too large to open. Save it again, or as CSV.")
    if done.returncode:
        raise damaged()
    names: dict[str, list[str]] = json.loads(done.stdout)
    return names
