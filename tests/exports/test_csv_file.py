import csv
import io
from datetime import date
from decimal import Decimal

import pytest

from reviews.exports.csv_file import write_csv
from reviews.exports.sheets import Sheet


def fields_of(*values):
    content = write_csv(Sheet("", ["x"] * len(values), [values]))
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))[1]


def test_it_starts_with_the_mark_that_tells_excel_the_encoding():
    assert write_csv(Sheet("", ["銘柄"], [["髙橋①"]])) == b"\xef\xbb\xbf" + "銘柄\r\n髙橋①\r\n".encode()


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", "＝1+1", "－1", " =1", "\t=1", "\r=1"])
def test_text_that_looks_like_a_formula_stays_text(text):
    assert fields_of(text) == [f"'{text}"]


def test_numbers_keep_their_sign_and_every_digit():
    numbers = [Decimal("-0.70"), Decimal("1E+3"), Decimal("123456789012345678.901234567890123"), -4]
    assert fields_of(*numbers) == ["-0.70", "1000", "123456789012345678.901234567890123", "-4"]


def test_dates_gaps_and_punctuation_come_back_as_written():
    assert fields_of(date(2026, 4, 1), None, 'A, "B"\nC') == ["2026-04-01", "", 'A, "B"\nC']
