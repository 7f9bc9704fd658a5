"""A4 documents of headings, paragraphs and tables. The same content gives the same bytes."""

import io
import threading
from collections.abc import Callable, Collection, Mapping, Sequence

from django.utils.translation import get_language
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, CondPageBreak, Flowable, Frame, PageTemplate

from calculation.tables import Cell, Column, ColumnKind, Table
from reviews.core.wording import say
from reviews.exports import pdf_tables, pdf_text
from reviews.exports.pdf_text import ACCENT, BODY, FONT, HEADING, MUTED, NOTE, TITLE, paragraph, printable
from reviews.exports.sheets import cell_text, is_numeric

_MARGIN = 18 * mm
_ROOM_UNDER_HEADING = 30 * mm
# ReportLab cuts every document's font subset with one shared file reader.
_RENDERING = threading.Lock()


class Document:
    """Every argument is plain text. `banner` heads each page and `footer` stands beside its number."""

    def __init__(self, title: str, *, banner: str = "", footer: str = "") -> None:
        pdf_text.register_font()
        self._title, self._banner, self._footer = printable(title), printable(banner), printable(footer)
        self._width = A4[0] - 2 * _MARGIN
        self._story: list[Flowable] = [paragraph(title, TITLE)]

    def heading(self, text: str) -> None:
        self._story += [CondPageBreak(_ROOM_UNDER_HEADING), paragraph(text, HEADING)]

    def paragraph(self, text: str) -> None:
        self._story.append(paragraph(text, BODY))

    def note(self, text: str) -> None:
        self._story.append(paragraph(text, NOTE))

    def facts(self, pairs: Sequence[tuple[str, str]]) -> None:
        """Labels, each beside its value."""
        if pairs:
            self._story.append(pdf_tables.pairs(pairs, self._width))

    def table(self, header: Sequence[str], rows: Sequence[Sequence[str]], *, numeric: Collection[int] = ()) -> None:
        """`numeric` lists the columns to align right, from 0. The header repeats on each page."""
        self._story.append(pdf_tables.grid(header, rows, numeric, self._width))

    def figures(self, table: Table, names: Mapping[str, str]) -> None:
        """One of the calculation's tables with its title and note, in the active language."""
        self.heading(say(table.title))
        self.table(
            [say(column.label) for column in table.columns],
            [[_text(row.get(column.key), column, names) for column in table.columns] for row in table.rows],
            numeric=[at for at, column in enumerate(table.columns) if is_numeric(column)],
        )
        if table.note:
            self.note(say(table.note))

    def drawing(self, make: Callable[[float], Flowable]) -> None:
        """A chart, which `make` draws to the width that it is given."""
        self._story.append(make(self._width))

    def render(self) -> bytes:
        """Finish the document. It cannot be added to or rendered again."""
        content = io.BytesIO()
        frame = Frame(_MARGIN, _MARGIN, self._width, A4[1] - 2 * _MARGIN - 6 * mm, 0, 0, 0, 0)
        template = BaseDocTemplate(
            content,
            pagesize=A4,
            pageTemplates=[PageTemplate(frames=[frame], onPage=self._decorate)],
            title=self._title,
            author="",
            subject="",
            creator="Index Desk",
            lang=get_language(),
            initialFontName=FONT,
            invariant=True,
        )
        with _RENDERING:
            template.build(self._story, canvasmaker=_CountingCanvas)
        return content.getvalue()

    def _decorate(self, canvas: Canvas, _: object) -> None:
        right, top, bottom = A4[0] - _MARGIN, A4[1] - _MARGIN, _MARGIN - 7 * mm
        canvas.saveState()
        canvas.setFont(FONT, NOTE.fontSize)
        canvas.setFillColor(MUTED)
        canvas.setStrokeColor(ACCENT)
        canvas.drawString(_MARGIN, top + 2 * mm, self._banner)
        canvas.line(_MARGIN, top, right, top)
        canvas.drawString(_MARGIN, bottom, self._footer)
        canvas.translate(right - 6 * mm, bottom)
        canvas.drawRightString(-1 * mm, 0, f"{canvas.getPageNumber()} /")
        canvas.doForm(_CountingCanvas.FORM)
        canvas.restoreState()


class _CountingCanvas(Canvas):
    """Each page refers to a form that is drawn last, when the number of pages is known."""

    FORM = "PageCount"

    def save(self) -> None:
        count = self.getPageNumber() - 1
        self.beginForm(self.FORM, lowery=-10)
        self.setFont(FONT, NOTE.fontSize)
        self.setFillColor(MUTED)
        self.drawString(0, 0, str(count))
        self.endForm()
        super().save()


def _text(cell: Cell, column: Column, names: Mapping[str, str]) -> str:
    text = cell_text(cell, column)
    return f"{text}  {names.get(text, '')}".rstrip() if column.kind == ColumnKind.STOCK else text
