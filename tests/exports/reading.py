import io

from pypdf import PdfReader


def pdf_pages(content):
    """The text of each page."""
    return [page.extract_text() for page in PdfReader(io.BytesIO(content)).pages]
