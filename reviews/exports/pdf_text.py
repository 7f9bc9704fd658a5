"""The font and text styles of our PDFs."""

import re
from functools import cache
from importlib.metadata import distribution
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor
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
BODY = _style("body", 9.5, spaceAfter=6)
NOTE = _style("note", 8, textColor=MUTED, spaceAfter=4)
CELL = _style("cell", 8.5, leading=12)
LABEL = _style("label", 8.5, leading=12, textColor=MUTED)

_JAPANESE = re.compile("[\u3000-\u9fff\uff00-\uffef]")
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\x7f]")


@cache
def register_font() -> None:
    # Found by path, because importing the package would start Matplotlib.
    path = distribution("matplotlib-fontja").locate_file("matplotlib_fontja/fonts/ipaexg.ttf")
    pdfmetrics.registerFont(TTFont(FONT, str(path)))


def printable(text: str) -> str:
    return _CONTROLS.sub("", text).replace("\t", " ")


def text_width(text: str, style: ParagraphStyle) -> float:
    return max(pdfmetrics.stringWidth(line, FONT, style.fontSize) for line in text.split("\n"))


def paragraph(text: str, style: ParagraphStyle) -> Paragraph:
    """Plain text, never markup. Japanese has no spaces to break at, so it may break between characters."""
    if _JAPANESE.search(text):
        style = style.clone(style.name, wordWrap="CJK")
    return Paragraph(escape(printable(text)).replace("\n", "<br/>"), style)
