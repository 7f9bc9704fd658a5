"""The table and the chart of weights against a cap."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from calculation.messages import message
from calculation.reviewing.figures import percent
from calculation.rounding import plain
from calculation.tables import STOCK_COLUMN, Cell, Chart, ChartKind, Column, ColumnKind, Guide, Table

WEIGHTS = "weights"
_CHARTED = 15


def weights_table(
    uncapped: Mapping[str, Fraction], capped: Mapping[str, Fraction], factors: Mapping[str, Decimal]
) -> Table:
    rows: list[dict[str, Cell]] = [
        {
            "code": code,
            "uncapped": percent(uncapped[code]),
            "capped": percent(capped[code]),
            "factor": plain(factors[code]),
        }
        for code in sorted(capped, key=lambda code: (-uncapped[code], code))
    ]
    columns = (
        STOCK_COLUMN,
        Column("uncapped", message("Weight before capping"), ColumnKind.PERCENT),
        Column("capped", message("Weight after capping"), ColumnKind.PERCENT),
        Column("factor", message("Factor applied")),
    )
    note = message("The constituents after the review, at the base date's prices.")
    return Table(WEIGHTS, message("Weights before and after capping"), columns, tuple(rows), note)


def weights_chart(cap: Decimal) -> Chart:
    return Chart(
        WEIGHTS,
        message("Which weights reach the cap?"),
        ChartKind.BARS,
        "code",
        ("uncapped", "capped"),
        table=WEIGHTS,
        guides=(Guide(message("Cap: %(cap)s%%", cap=plain(cap * 100)), plain(cap * 100)),),
        limit=_CHARTED,
    )
