"""The product's own tables, which are also what any other table is mapped to."""

from dataclasses import replace

from calculation.messages import Refusal, message
from calculation.records import Market, SecurityType
from reviews.market.reading.cells.words import MARKETS
from reviews.market.reading.columns import Column
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.actions import as_people_list_them
from reviews.market.reading.layouts.layout import Layout, Part, part_of, row_of
from reviews.market.reading.layouts.listings import read_section
from reviews.market.reading.results import Row
from reviews.market.reading.schema import SCHEMAS, Kind

_COUNTS = "shares|free_float|liquidity_factor|cap_ratio|transition_factor"
_CLASSES = "market|type|nikkei_industry|nikkei_sector|tse_sector|topix|holding_company|listed_on|predecessor"
# Of two tables that fit a header equally well, the earlier wins.
_MARKS = {
    Kind.PRICES: "date code close|quote|high|low|value|open|volume",
    Kind.HISTORY: "code change index|factor",
    Kind.ACTIONS: "code action",
    Kind.DESIGNATIONS: "code designated_on",
    Kind.DIVIDENDS: "code record_date",
    Kind.SHARES: f"code {_COUNTS}",
    Kind.SECURITIES: f"code {_CLASSES}|name|name_ja|isin",
    Kind.CONSTITUENTS: "code index|factor",
    Kind.OPENINGS: "index date",
    Kind.CLOSURES: "date kind",
    Kind.LEVELS: "date level|total_return|net_total_return",
    Kind.WEIGHTS: "code weight",
    Kind.BASKETS: "code fund shares",
}


def own_columns(kind: Kind) -> tuple[Column, ...]:
    columns = (column.headed(f"{column.name}|{column.headings}") for column in SCHEMAS[kind].columns)
    return tuple(replace(each, reader=_read_market) if each.name == "market" else each for each in columns)


def _read_market(cell: str) -> tuple[Market, SecurityType | None]:
    """A table made from JPX's list keeps its names of sections, which also tell the type of security."""
    try:
        return MARKETS(cell), None
    except Refusal as unknown:
        try:
            market, kind = read_section(cell)
        except Refusal:
            raise unknown from None
    return market, None if kind == SecurityType.COMMON else kind


def _securities(rows: list[Row], _inquiry: Inquiry) -> list[Part]:
    securities = []
    for row in rows:
        market, kind = row.values.get("market") or (None, None)
        securities.append(row_of(Kind.SECURITIES, row, market=market, type=row.values.get("type") or kind))
    counted = (row for row in rows if any(row.values.get(name) is not None for name in _COUNTS.split("|")))
    return [Part(Kind.SECURITIES, securities), part_of(Kind.SHARES, counted)]


def _openings_or_levels(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    """An index is taken over on one day, so levels with no divisor for several days can only be its publisher's.

    A single day's are the publisher's too if the file is named for levels, as a daily one that lifts a hold would be.
    """
    days = {(row.values["index"], row.values["date"]) for row in rows}
    is_bare = all("divisor" not in row.values and len(row.values) > 2 for row in rows)
    if is_bare and len(days) > len({index for index, _ in days}):
        inquiry.assume(message("Levels for several days are read as published levels, not as openings."))
        return [part_of(Kind.LEVELS, rows)]
    name = inquiry.file.rpartition("/")[2].lower()
    if is_bare and "level" in name and "opening" not in name:
        inquiry.assume(message("By the file’s name, these are read as published levels, not as openings."))
        return [part_of(Kind.LEVELS, rows)]
    return [part_of(Kind.OPENINGS, rows)]


OWN = {
    kind: Layout(
        message("Index Desk's table: %(table)s", table=SCHEMAS[kind].label),
        kind,
        own_columns(kind),
        marks,
        {Kind.OPENINGS: _openings_or_levels, Kind.SECURITIES: _securities}.get(kind),
        is_own=True,
        is_general=True,
    )
    for kind, marks in _MARKS.items()
}
OWN[Kind.ACTIONS] = as_people_list_them(OWN[Kind.ACTIONS])
SECURITIES_WITH_SHARES = replace(
    OWN[Kind.SECURITIES],
    columns=(
        *own_columns(Kind.SECURITIES),
        *(each for each in own_columns(Kind.SHARES) if each.name in _COUNTS.split("|")),
    ),
    marks=f"code {_CLASSES} {_COUNTS}",
)
