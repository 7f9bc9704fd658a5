"""The table and the chart of weights against a cap."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction

from calculation.messages import message
from calculation.reviewing.figures import percent
from calculation.rounding import plain
from calculation.tables import STOCK_COLUMN, Cell, Chart, ChartKind, Column, ColumnKind, Guide, Table

WEIGHTS = "weights"
_CHARTED = 10
_UNCAPPED = Column("uncapped", message("Weight before capping"), ColumnKind.PERCENT)
_TESTED = Column("tested", message("Weight on the base date"), ColumnKind.PERCENT)


def weights_table(
    uncapped: Mapping[str, Fraction],
    capped: Mapping[str, Fraction],
    factors: Mapping[str, Decimal],
    tested: Mapping[str, Fraction] | None = None,
) -> Table:
    """`tested` holds the weights that the cap looked at, where they are not the uncapped ones."""
    rows: list[dict[str, Cell]] = [
        {
            "code": code,
            "uncapped": percent(uncapped[code]),
            "capped": percent(capped[code]),
            "factor": plain(factors[code]),
            **({_TESTED.key: percent(tested[code])} if tested and code in tested else {}),
        }
        for code in sorted(capped, key=lambda code: (-uncapped[code], code))
    ]
    columns = (
        STOCK_COLUMN,
        _UNCAPPED,
        Column("capped", message("Weight after capping"), ColumnKind.PERCENT),
        Column("factor", message("Factor applied")),
        *([_TESTED] if tested else []),
    )
    note = message("The constituents after the review, at the base date's prices.")
    return Table(WEIGHTS, message("Weights before and after capping"), columns, tuple(rows), note)


def weights_chart(cap: Decimal, table: Table | None = None) -> Chart:
    """The weights that the cap looked at, beside those that it leaves. With their `table`, it has an answer."""
    tested = _TESTED if table and _TESTED in table.columns else _UNCAPPED
    limit, answer = plain(cap * 100), None
    if table and table.rows:
        before = [Decimal(str(row.get(tested.key) or 0)) for row in table.rows]
        answer = message(
            "The largest weight on the base date is %(weight)s%%, against a cap of %(cap)s%%. "
            "After the review the largest is %(after)s%%.",
            weight=max(before),
            cap=limit,
            after=max(Decimal(str(row["capped"])) for row in table.rows),
        )
    return Chart(
        WEIGHTS,
        message("Which weights reach the cap?"),
        ChartKind.BARS,
        "code",
        (tested.key, "capped"),
        table=WEIGHTS,
        guides=(Guide(message("Cap: %(cap)s%%", cap=limit), limit),),
        limit=_CHARTED,
        answer=answer,
    )
