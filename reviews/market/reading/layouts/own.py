"""The product's own tables, which are also what any other table is mapped to."""

from calculation.messages import message
from reviews.market.reading.columns import Column
from reviews.market.reading.layouts.layout import Layout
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


OWN = {
    kind: Layout(
        message("Index Desk's table: %(table)s", table=SCHEMAS[kind].label), kind, own_columns(kind), marks, is_own=True
    )
    for kind, marks in _MARKS.items()
}
