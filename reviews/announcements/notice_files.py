"""A notice as PDF, CSV, XLSX and JSON, in the active language."""

from dataclasses import astuple, fields

import msgspec
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from reviews.announcements import layout
from reviews.announcements.content import Content, Part, StatedChange
from reviews.announcements.labels import demo_marked
from reviews.announcements.phrasing import formal_moment
from reviews.exports.csv_file import write_csv
from reviews.exports.pdf import Document
from reviews.exports.sheets import Sheet, sheet_of
from reviews.exports.xlsx_file import write_xlsx

CHANGE_COLUMNS = ("notice", "index", *(each.name for each in fields(StatedChange)))


def files_of(content: Content) -> dict[str, bytes]:
    """The files' bytes by format."""
    sheets = _sheets(content)
    return {
        "pdf": pdf_of(content),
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


def pdf_of(content: Content, *, is_draft: bool = False) -> bytes:
    """A draft differs only by the mark across its pages."""
    letter = layout.letter_of(content)
    reference = _("Notice %(number)s") % {"number": content.number}
    document = Document(
        content.title,
        banner=demo_marked(f"{content.index_name}  |  {reference}"),
        footer=content.remark,
        dateline=[formal_moment(content.published_at), letter.issuer],
        author=letter.issuer,
        mark=pgettext("across a draft’s pages", "DRAFT") if is_draft else "",
    )
    for number in content.corrects:
        document.paragraph(pgettext("notice", "This notice corrects notice %(number)s.") % {"number": number})
    for place, part in enumerate(letter.parts, 1):
        if len(letter.parts) > 1:
            document.section(f"{place}. {part.heading}")
        _write_part(document, part)
    for paragraph in (*letter.closing, *content.exceptions):
        document.paragraph(paragraph)
    document.sign_off(pgettext("the last word of a notice", "End of notice"))
    contact = "\n".join(filter(None, (letter.issuer, letter.contact)))
    document.colophon(pgettext("notice", "Contact") if contact else "", contact, letter.disclaimer)
    return document.render()


def _write_part(document: Document, part: Part) -> None:
    for paragraph in part.paragraphs:
        document.paragraph(paragraph)
    for table in part.tables:
        if table.text:
            document.heading(table.title)
            document.paragraph(table.text)
        else:
            document.figures(layout.as_table(table), {})
    for note in part.notes:
        document.note(note)
