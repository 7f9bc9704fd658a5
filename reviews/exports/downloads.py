"""Responses that hand a file to the browser."""

import re
from pathlib import PurePosixPath

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header

from reviews.exports.csv_file import write_csv
from reviews.exports.sheets import Sheet
from reviews.exports.xlsx_file import write_xlsx

MEDIA_TYPES = {
    ".csv": "text/csv; charset=utf-8",
    ".ics": "text/calendar; charset=utf-8",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".zip": "application/zip",
}
_LONGEST_STEM = 100


def download(content: bytes, file_name: str, *, inline: bool = False) -> HttpResponse:
    """The name may be anyone's text. A type that we do not know is never one that a browser would run."""
    name = safe_file_name(file_name)
    media_type = MEDIA_TYPES.get(PurePosixPath(name).suffix.lower(), "application/octet-stream")
    disposition = content_disposition_header(as_attachment=not inline, filename=name)
    return HttpResponse(content, content_type=media_type, headers={"Content-Disposition": disposition})


def download_sheet(sheet: Sheet, stem: str, extension: str) -> HttpResponse:
    """`extension` may come straight from the address: anything but `csv` and `xlsx` is not found."""
    if extension not in {"csv", "xlsx"}:
        raise Http404
    return download(write_csv(sheet) if extension == "csv" else write_xlsx(sheet), f"{stem}.{extension}")


def safe_file_name(name: str) -> str:
    """Letters and digits of any script, dots and hyphens: no path, no control character, no hidden file."""
    path = PurePosixPath(re.sub(r"[^\w.-]+", "-", name).strip(".-") or "download")
    return f"{path.stem[:_LONGEST_STEM]}{path.suffix[:10]}"
