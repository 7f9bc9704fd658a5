"""The product's own tables, which are also what any other table is mapped to."""

from calculation.messages import message
from reviews.market.reading.columns import Column
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.layout import Layout, Part, part_of
from reviews.market.reading.results import Row
from reviews.market.reading.schema import SCHEMAS, Kind

# Of two tables that fit a header equally well, the earlier wins.
_MARKS = {
    Kind.PRICES: "date code close|quote|high|low|value|open|volume",
    Kind.HISTORY: "code change index|factor",
    Kind.ACTIONS: "code action",
    Kind.DESIGNATIONS: "code designated_on",
    Kind.DIVIDENDS: "code record_date",
    Kind.SHARES: "code shares|free_float|liquidity_factor|cap_ratio|transition_factor",
    Kind.SECURITIES: "code market|type|nikkei_industry|nikkei_sector|tse_sector|topix|holding_company|listed_on"
    "|predecessor|name|name_ja",
    Kind.CONSTITUENTS: "code index|factor",
    Kind.OPENINGS: "index date",
    Kind.CLOSURES: "date kind",
    Kind.LEVELS: "date level",
    Kind.WEIGHTS: "code weight",
    Kind.BASKETS: "code fund shares",
}


def own_columns(kind: Kind) -> tuple[Column, ...]:
    return tuple(column.headed(f"{column.name}|{column.headings}") for column in SCHEMAS[kind].columns)


def _openings_or_levels(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    """An index is taken over on one day, so bare levels for several days can only be its publisher's."""
    days = {(row.values["index"], row.values["date"]) for row in rows}
    is_bare = all(row.values.keys() == {"index", "date", "level"} and row.values["level"] for row in rows)
    if is_bare and len(days) > len({index for index, _ in days}):
        inquiry.assume(message("Levels for several days are read as published levels, not as openings."))
        return [part_of(Kind.LEVELS, rows)]
    return [part_of(Kind.OPENINGS, rows)]


OWN = {
    kind: Layout(
        message("Index Desk's table: %(table)s", table=SCHEMAS[kind].label),
        kind,
        own_columns(kind),
        marks,
        _openings_or_levels if kind == Kind.OPENINGS else None,
        is_own=True,
    )
    for kind, marks in _MARKS.items()
}
