"""A notice as PDF, CSV, XLSX and JSON, in the active language."""

from dataclasses import astuple, fields

import msgspec
from django.utils.translation import gettext as _

from reviews.announcements import layout
from reviews.announcements.content import Content, StatedChange
from reviews.announcements.labels import demo_marked
from reviews.exports.csv_file import write_csv
from reviews.exports.pdf import Document
from reviews.exports.sheets import Sheet, sheet_of
from reviews.exports.xlsx_file import write_xlsx

CHANGE_COLUMNS = ("notice", "index", *(each.name for each in fields(StatedChange)))


def files_of(content: Content) -> dict[str, bytes]:
    """The files' bytes by format."""
    sheets = _sheets(content)
    return {
        "pdf": _pdf(content),
        "csv": write_csv(_stacked(sheets)),
        "xlsx": write_xlsx(*sheets),
        "json": msgspec.json.format(msgspec.json.encode(content)) + b"\n",
    }


def _sheets(content: Content) -> list[Sheet]:
    rows = [(content.number, content.index, *astuple(change)) for change in content.changes]
    tables = [sheet_of(layout.as_table(table), {}) for table in content.tables]
    return [Sheet(demo_marked(content.number), CHANGE_COLUMNS, rows), *tables] if rows or not tables else tables


def _stacked(sheets: list[Sheet]) -> Sheet:
    """CSV has one sheet: each further table follows an empty line, under its own header."""
    first, *others = sheets
    further = [row for sheet in others for row in ((), sheet.header, *sheet.rows)]
    return Sheet(first.title, first.header, [*first.rows, *further])


def _pdf(content: Content) -> bytes:
    reference = _("Notice %(number)s") % {"number": content.number}
    document = Document(
        content.title, banner=demo_marked(f"{content.index_name}  |  {reference}"), footer=content.remark
    )
    document.facts(layout.key_facts(content))
    document.paragraph(content.summary)
    if len(content.subjects) > 1:
        document.paragraph("\n".join(f"・{subject}" for subject in content.subjects))
    for number in content.corrects:
        document.paragraph(_("This notice corrects notice %(number)s.") % {"number": number})
    for exception in content.exceptions:
        document.paragraph(exception)
    for table in layout.sections(content):
        document.figures(table, {})
    if content.changes:
        document.note(_("A change applies from the start of trading on its effective date."))
    return document.render()
