"""Laying a table out across the page."""

from collections.abc import Collection, Sequence
from typing import Any

from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Flowable, LongTable

from reviews.exports.pdf_text import ACCENT, CELL, FONT, INK, LABEL, RULE, SHADE, paragraph, printable, text_width

_PADDING = 5
_MARGINS = 2 * _PADDING + 1
_NUMBER_LABEL = LABEL.clone("number label", alignment=TA_RIGHT)
_NUMBER_CELL = CELL.clone("number cell", alignment=TA_RIGHT)
_WIDEST_LABEL = 80

_CELLS: list[Any] = [
    ("FONT", (0, 0), (-1, -1), FONT, CELL.fontSize, CELL.leading),
    ("TEXTCOLOR", (0, 0), (-1, -1), INK),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("LEFTPADDING", (0, 0), (-1, -1), _PADDING),
    ("RIGHTPADDING", (0, 0), (-1, -1), _PADDING),
    ("LINEBELOW", (0, 0), (-1, -1), 0.3, RULE),
]
_HEADER: list[Any] = [
    ("BACKGROUND", (0, 0), (-1, 0), SHADE),
    ("VALIGN", (0, 0), (-1, 0), "BOTTOM"),
    ("LINEBELOW", (0, 0), (-1, 0), 0.7, ACCENT),
]


def grid(header: Sequence[str], rows: Sequence[Sequence[str]], numeric: Collection[int], width: float) -> Flowable:
    header = [" ".join(label.split()) for label in header]
    columns = list(zip(header, *rows, strict=True))
    wanted = [max(_label_width(label), *(text_width(text, CELL) for text in texts), 0) for label, *texts in columns]
    widths = _share(width, [each + _MARGINS for each in wanted])
    labels = [paragraph(label, _NUMBER_LABEL if at in numeric else LABEL) for at, label in enumerate(header)]
    styles = [_NUMBER_CELL if at in numeric else CELL for at in range(len(header))]
    body = [[_cell(*cell) for cell in zip(row, styles, widths, strict=True)] for row in rows]
    style = [*_CELLS, *_HEADER, *(("ALIGN", (at, 0), (at, -1), "RIGHT") for at in numeric)]
    return LongTable([labels, *body], widths, style=style, repeatRows=1, splitInRow=1, spaceAfter=6)


def pairs(rows: Sequence[tuple[str, str]], width: float) -> Flowable:
    labels = min(max(text_width(label, LABEL) for label, _ in rows) + 3 * _MARGINS, width / 2)
    body = [[paragraph(label, LABEL), _cell(text, CELL, width - labels)] for label, text in rows]
    return LongTable(body, [labels, width - labels], style=_CELLS, splitInRow=1, spaceAfter=8)


def _cell(text: str, style: ParagraphStyle, room: float) -> list[Flowable] | str:
    # Only text that must wrap pays for paragraphs, which are many times slower to set.
    if text_width(text, style) + _MARGINS <= room + 0.01:
        return printable(text)
    return [paragraph(line or "\N{NO-BREAK SPACE}", style, room - _MARGINS) for line in text.split("\n")]


def _label_width(label: str) -> float:
    """A heading wraps between its words rather than widen its column."""
    return min(text_width(label.replace(" ", "\n"), LABEL), _WIDEST_LABEL)


def _share(width: float, wanted: list[float]) -> list[float]:
    """Narrow columns get what they want, so that figures never wrap; the wide ones share the rest."""
    if (total := sum(wanted)) <= width:
        return [each * width / total for each in wanted]
    widths = list(wanted)
    for done, at in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        widths[at] = min(wanted[at], width / (len(wanted) - done))
        width -= widths[at]
    return widths
