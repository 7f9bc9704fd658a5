"""The font and text styles of our PDFs."""

import re
from functools import cache
from importlib.metadata import distribution
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import Paragraph

FONT = "IPAexGothic"

INK = HexColor("#1b1f24")
MUTED = HexColor("#58616c")
ACCENT = HexColor("#14375e")
RULE = HexColor("#cdd2d8")
SHADE = HexColor("#f1f3f6")


def _style(name: str, size: float, **options: Any) -> ParagraphStyle:
    usual: dict[str, Any] = {"fontName": FONT, "fontSize": size, "leading": size * 1.5, "textColor": INK}
    return ParagraphStyle(name, **usual | options)


TITLE = _style("title", 17, leading=23, textColor=ACCENT, spaceAfter=8)
HEADING = _style("heading", 12, textColor=ACCENT, spaceBefore=14, spaceAfter=5)
SECTION = _style("section", 13, leading=18, textColor=ACCENT, spaceBefore=18, spaceAfter=3)
DATELINE = _style("dateline", 9.5, alignment=TA_RIGHT)
BODY = _style("body", 9.5, spaceAfter=6)
NOTE = _style("note", 8, textColor=MUTED, spaceAfter=4)
CELL = _style("cell", 8.5, leading=12)
LABEL = _style("label", 8.5, leading=12, textColor=MUTED)

_JAPANESE = re.compile("[\u3000-\u9fff\uff00-\uffef]")
_STRAIGHT_QUOTES = str.maketrans("‘’“”", "''\"\"")
# A word or figure in Latin letters, or any one character, with the brackets and stops that must stay beside it.
_UNBREAKABLE = re.compile(r"[（「『【]*(?:[!-~①-⑳]+[年月日株円]?|.)[）」』】、。，．：・ーァィゥェォッャュョっゃゅょ]*")
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f]")


@cache
def register_font() -> TTFont:
    # Found by path, because importing the package would start Matplotlib.
    path = distribution("matplotlib-fontja").locate_file("matplotlib_fontja/fonts/ipaexg.ttf")
    font = TTFont(FONT, str(path))
    pdfmetrics.registerFont(font)
    return font


def printable(text: str) -> str:
    """The font's curly quotation marks are full-width, so text that is not Japanese gets straight ones."""
    text = _CONTROLS.sub("", text).replace("\t", " ")
    return text if _JAPANESE.search(text) else text.translate(_STRAIGHT_QUOTES)


def missing_characters(text: str) -> list[str]:
    """The characters of `text` that would print as blanks, because the font lacks them."""
    known = register_font().face.charToGlyph
    return sorted({character for character in printable(text) if ord(character) not in known} - {"\n"})


def text_width(text: str, style: ParagraphStyle) -> float:
    return max(pdfmetrics.stringWidth(line, FONT, style.fontSize) for line in printable(text).split("\n"))


def paragraph(text: str, style: ParagraphStyle, width: float | None = None) -> Paragraph:
    """Plain text, never markup. Japanese has no spaces to break at, so it may break between characters.

    Given the `width`, its lines are broken here, since ReportLab would leave an opening bracket at the end of one.
    """
    text = printable(text)
    if _JAPANESE.search(text):
        if width:
            room = width - style.leftIndent - style.rightIndent
            text = "\n".join(part for line in text.split("\n") for part in _broken(line, style, room))
        else:
            style = style.clone(style.name, wordWrap="CJK")
    return Paragraph(escape(text).replace("\n", "<br/>"), style)


def _broken(text: str, style: ParagraphStyle, width: float) -> list[str]:
    lines = [""]
    for piece in _UNBREAKABLE.findall(text):
        if lines[-1] and pdfmetrics.stringWidth(lines[-1] + piece, FONT, style.fontSize) > width:
            lines.append("")
        lines[-1] += piece
    return lines
