"""A4 documents of headings, paragraphs and tables. The same content gives the same bytes."""

import io
import math
import threading
from collections.abc import Callable, Collection, Mapping, Sequence

from django.utils.translation import get_language
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_CENTER
from reportlab.lib.pagesizes import A4
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    HRFlowable,
    KeepTogether,
    PageBreak,
    PageTemplate,
    Spacer,
)

from calculation.tables import Cell, Column, ColumnKind, Table
from reviews.core.wording import say
from reviews.exports import pdf_tables, pdf_text
from reviews.exports.pdf_text import (
    ACCENT,
    BODY,
    DATELINE,
    FONT,
    HEADING,
    MUTED,
    NOTE,
    RULE,
    SECTION,
    TITLE,
    paragraph,
    printable,
)
from reviews.exports.sheets import cell_text, is_numeric

_MARGIN = 18 * mm
_ROOM_UNDER_HEADING = 30 * mm
_LETTER_TITLE = TITLE.clone("letter title", fontSize=14, leading=21, alignment=TA_CENTER, spaceAfter=16)
# Lines break between words, and so need more room than an equal share of the text.
_SLACK = 1.2
_MARK_COLOUR = HexColor("#f6dfdc")
# ReportLab cuts every document's font subset with one shared file reader.
_RENDERING = threading.Lock()


class Document:
    """Every argument is plain text. `banner` heads each page and `footer` stands beside its number.

    The lines of `dateline` stand at the right above the title, as in a letter. `mark` lies across every page.
    """

    def __init__(
        self,
        title: str,
        *,
        banner: str = "",
        footer: str = "",
        dateline: Sequence[str] = (),
        author: str = "",
        mark: str = "",
    ) -> None:
        pdf_text.register_font()
        self._title, self._banner, self._footer = printable(title), printable(banner), printable(footer)
        self._width = A4[0] - 2 * _MARGIN
        self._author, self._mark = printable(author), printable(mark)
        self._story: list[Flowable] = [paragraph(line, DATELINE) for line in dateline if line]
        if dateline:
            self._story += [Spacer(0, 8 * mm), _centred_title(title, self._width)]
        else:
            self._story.append(paragraph(title, TITLE))

    def new_page(self) -> None:
        self._story.append(PageBreak())

    def section(self, text: str) -> None:
        """A heading above others."""
        rule = HRFlowable(width="100%", thickness=0.5, color=ACCENT, spaceAfter=6)
        self._story += [CondPageBreak(2 * _ROOM_UNDER_HEADING), paragraph(text, SECTION, self._width), rule]

    def heading(self, text: str) -> None:
        self._story += [CondPageBreak(_ROOM_UNDER_HEADING), paragraph(text, HEADING)]

    def paragraph(self, text: str) -> None:
        self._story.append(paragraph(text, BODY, self._width))

    def note(self, text: str) -> None:
        self._story.append(paragraph(text, NOTE, self._width))

    def sign_off(self, text: str) -> None:
        self._story.append(paragraph(text, DATELINE))

    def colophon(self, label: str, text: str, small_print: str) -> None:
        """Who issued the document, and on what terms, under a rule at its end."""
        rule = HRFlowable(width="100%", thickness=0.5, color=RULE, spaceBefore=14, spaceAfter=6)
        styled = ((label, NOTE), (text, BODY), (small_print, NOTE))
        if lines := [paragraph(words, style, self._width) for words, style in styled if words]:
            self._story.append(KeepTogether([rule, *lines]))

    def facts(self, pairs: Sequence[tuple[str, str]]) -> None:
        """Labels, each beside its value."""
        if pairs:
            self._story.append(pdf_tables.pairs(pairs, self._width))

    def table(self, header: Sequence[str], rows: Sequence[Sequence[str]], *, numeric: Collection[int] = ()) -> None:
        """`numeric` lists the columns to align right, from 0. The header repeats on each page."""
        self._story.append(pdf_tables.grid(header, rows, numeric, self._width))

    def figures(self, table: Table, names: Mapping[str, str]) -> None:
        """One of the calculation's tables with its title and note, in the active language."""
        if title := say(table.title):
            self.heading(title)
        self.table(
            [say(column.label) for column in table.columns],
            [[_text(row.get(column.key), column, names) for column in table.columns] for row in table.rows],
            numeric=[at for at, column in enumerate(table.columns) if is_numeric(column)],
        )
        if table.note:
            self.note(say(table.note))

    def drawing(self, make: Callable[[float], Flowable], heading: str = "", lead: str = "") -> None:
        """A chart, which `make` draws to the width that it is given. Its `heading` and `lead` stay on its page."""
        words = [paragraph(text, style) for text, style in ((heading, HEADING), (lead, BODY)) if text]
        self._story.append(KeepTogether([*words, make(self._width)]))

    def render(self) -> bytes:
        """Finish the document. It cannot be added to or rendered again."""
        content = io.BytesIO()
        frame = Frame(_MARGIN, _MARGIN, self._width, A4[1] - 2 * _MARGIN - 6 * mm, 0, 0, 0, 0)
        template = BaseDocTemplate(
            content,
            pagesize=A4,
            pageTemplates=[PageTemplate(frames=[frame], onPage=self._decorate)],
            title=self._title,
            author=self._author,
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
        self._draw_mark(canvas)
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

    def _draw_mark(self, canvas: Canvas) -> None:
        if not self._mark:
            return
        canvas.saveState()
        canvas.setFont(FONT, 120)
        canvas.setFillColor(_MARK_COLOUR)
        canvas.translate(A4[0] / 2, A4[1] * 0.6)
        canvas.rotate(35)
        canvas.drawCentredString(0, -40, self._mark)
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


def _centred_title(title: str, width: float) -> Flowable:
    """Indented so that its lines come out about equally long, and the last is never a single word."""
    length = pdf_text.text_width(title, _LETTER_TITLE)
    lines = math.ceil(length / width)
    indent = max(0, (width - _SLACK * length / lines) / 2) if lines > 1 else 0
    return paragraph(title, _LETTER_TITLE.clone("title", leftIndent=indent, rightIndent=indent), width)


def _text(cell: Cell, column: Column, names: Mapping[str, str]) -> str:
    text = cell_text(cell, column)
    return f"{text}  {names.get(text, '')}".rstrip() if column.kind == ColumnKind.STOCK else text
