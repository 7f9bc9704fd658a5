from decimal import Decimal

import pytest

from calculation.messages import verbatim
from calculation.tables import Column, ColumnKind, Table
from reviews.exports.sheets import cell_text, sheet_of


@pytest.mark.parametrize(
    ("cell", "kind", "text"),
    [
        ("7532", ColumnKind.STOCK, "7532"),
        ("1234567890123456789012345678901.50", ColumnKind.NUMBER, "1,234,567,890,123,456,789,012,345,678,901.50"),
        ("1.5", ColumnKind.SIGNED, "+1.5"),
        ("0", ColumnKind.SIGNED, "0"),
        ("-5000", ColumnKind.YEN, "−¥5,000"),
        ("35", ColumnKind.PERCENT, "35%"),
        (None, ColumnKind.PERCENT, "–"),
        (verbatim("unranked"), ColumnKind.NUMBER, "unranked"),
    ],
)
def test_a_cell_reads_as_its_column_says(cell, kind, text):
    assert cell_text(cell, Column("x", verbatim("X"), kind)) == text


def test_a_table_becomes_a_sheet_with_names_and_units():
    columns = (Column("code", verbatim("Stock"), ColumnKind.STOCK), Column("w", verbatim("Weight"), ColumnKind.PERCENT))
    sheet = sheet_of(Table("t", verbatim("Weights"), columns, ({"code": "1301", "w": "2.50"},)), {"1301": "Aoba"})
    assert (sheet.header, sheet.rows) == (["Stock", "Name", "Weight (%)"], [["1301", "Aoba", Decimal("2.50")]])
