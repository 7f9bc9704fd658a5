from datetime import date

import time_machine
from hypothesis import example, given, settings
from hypothesis import strategies as st

from reviews.exports.pdf import Document
from tests.exports.reading import pdf_pages


def saying(text):
    document = Document(text, banner=text, footer=text)
    document.heading(text)
    document.paragraph(text)
    document.facts([(text, text)])
    document.table([text], [[text]])
    return document.render()


def test_markup_in_someones_text_is_printed_as_typed():
    text = '<b>A & B</b> <img src="x"/>'
    assert pdf_pages(saying(text))[0].count(text) == 9


def test_japanese_is_set_in_an_embedded_font():
    content = saying("株価換算係数")
    assert "株価換算係数" in pdf_pages(content)[0]
    assert b"/FontFile2" in content
    assert b"Helvetica" not in content


def test_the_same_content_gives_the_same_bytes_on_another_day():
    first = saying("定期見直し")
    saying("別の文書")
    with time_machine.travel(date(2031, 1, 1)):
        assert saying("定期見直し") == first


def test_a_long_table_repeats_its_header_on_numbered_pages():
    document = Document("Long")
    document.table(["Code"], [[f"row {number}"] for number in range(60)])
    first, second = pdf_pages(document.render())
    assert "Code" in first
    assert "Code" in second
    assert "row 59" in second
    assert "".join(second.split()).startswith("2/2")


def test_japanese_breaks_neither_after_an_opening_bracket_nor_inside_a_code_and_runs_over_pages():
    document = Document("Long")
    document.paragraph("".join(f"{'あ' * (length % 7)}（285A）、" for length in range(600)))
    pages = pdf_pages(document.render())
    lines = [line for page in pages for line in page.splitlines()]
    assert (len(pages), "".join(pages).count("（285A）、")) == (3, 600)
    assert [line for line in lines if line.endswith("（") or line.startswith("、")] == []


def test_a_cell_taller_than_a_page_loses_nothing():
    document = Document("Tall")
    document.table(["Code", "Reason"], [["1301", "word " * 2000]])
    assert "".join(pdf_pages(document.render())).count("word") == 2000


@settings(derandomize=True, max_examples=15, deadline=None)
@given(st.text() | st.text("𠮷😀한 あ。「\n\r\u2028\u3000\xad&<", max_size=200))
@example("")
@example("x" * 400)
@example("あ\n\n𠮷。" * 60)
def test_no_text_can_stop_a_document_from_being_made(text):
    assert saying(text).startswith(b"%PDF")
