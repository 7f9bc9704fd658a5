import io
import re

from pypdf import PdfReader


def pdf_pages(content):
    """The text of each page."""
    return [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]


def wording_of(notice_pdf):
    """A notice's text without its number, its time and any draft mark."""
    varying = r"\d{4}-(\d{3}|XXX)|\d\d:\d\d|DRAFT|未公表案"
    return [re.sub(varying, "", page).split() for page in pdf_pages(notice_pdf)]
