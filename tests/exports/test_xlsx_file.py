import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest
import time_machine
from python_calamine import CalamineWorkbook

from reviews.exports.sheets import Sheet
from reviews.exports.xlsx_file import write_xlsx


def one_row(*values):
    return write_xlsx(Sheet("One", ["x"] * len(values), [values]))


def cells_of(content):
    return CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()[1]


def test_codes_stay_text_and_numbers_are_numbers():
    values = ["0050", "7532", Decimal("0.7"), 225, date(2026, 4, 1)]
    assert cells_of(one_row(*values)) == ["0050", "7532", 0.7, 225, date(2026, 4, 1)]


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "https://example.com/", "<r><t>x</t></r>"])
def test_text_is_never_a_formula_a_link_or_markup(text):
    content = one_row(text)
    page = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert cells_of(content)[0].strip() == text
    assert b"<f" not in page
    assert b"hyperlink" not in page


def test_a_number_too_long_for_excel_is_written_whole_as_text():
    values = [Decimal("1234567890.123456"), 10**15 + 1, Decimal("123456789.012345000"), 10**18]
    assert cells_of(one_row(*values)) == ["1234567890.123456", "1000000000000001", 123456789.012345, 1e18]


def test_any_titles_become_sheet_names_that_excel_accepts():
    content = write_xlsx(*(Sheet(title, ["x"], []) for title in ["Goods/Others", "goods others", "x" * 40, "'"]))
    names = CalamineWorkbook.from_filelike(io.BytesIO(content)).sheet_names
    assert names == ["Goods Others", "2 goods others", "x" * 31, "4"]


def test_the_same_figures_give_the_same_bytes_on_another_day():
    first = one_row("A")
    with time_machine.travel(date(2031, 1, 1)):
        assert one_row("A") == first
