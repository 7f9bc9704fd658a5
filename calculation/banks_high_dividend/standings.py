"""Banks High Dividend's two rankings, laid out for readers."""

from calculation.banks_high_dividend.dividends import Payer, dividend_year
from calculation.banks_high_dividend.review_parameters import (
    SIZE_FLOOR,
    TOTAL_BUFFER,
    WEIGHT_CAP,
    YIELD_BUFFER,
    YIELD_PLACES,
)
from calculation.banks_high_dividend.selection import BY_TOTAL, BY_YIELD, Selection
from calculation.messages import message
from calculation.reviewing.figures import fixed, percent
from calculation.reviewing.reconstitution import Reconstitution
from calculation.reviewing.weights import WEIGHTS, weights_chart
from calculation.tables import STOCK_COLUMN, Cell, Chart, ChartKind, Column, ColumnKind, Cutoff, Guide, Ranking, Table

CRITERIA = {BY_TOTAL: message("Total dividends"), BY_YIELD: message("Dividend yield")}
_TOTALS = "totals"
_TOTAL = Column("total", CRITERIA[BY_TOTAL], ColumnKind.YEN)
_TOTAL_RANK = Column("total_rank", message("Rank by total dividends"))
_COLUMNS = (
    Column("yield", CRITERIA[BY_YIELD], ColumnKind.PERCENT),
    _TOTAL,
    _TOTAL_RANK,
    Column("market_cap", message("Market capitalisation"), ColumnKind.YEN),
)


def ranking(result: Reconstitution, selection: Selection, weights: Table | None = None) -> Ranking:
    edition, contest = result.seats.setting.edition, selection.yield_contest
    places, buffer = edition[YIELD_PLACES], edition[YIELD_BUFFER]
    figures = {payer.code: _figures(payer, selection) for payer in selection.payers}
    order = dict.fromkeys(
        [*selection.yield_ranks, *selection.by_total, *selection.total_ranks, *sorted(result.reasons)]
    )
    standings = tuple(
        result.standing(
            code,
            selection.yield_ranks.get(code),
            figures.get(code, {}),
            contest.rival(code),
            in_a_buffer=code in selection.in_a_buffer,
        )
        for code in order
    )
    cutoffs = (
        Cutoff(places, message("Top %(rank)s", rank=places)),
        Cutoff(buffer, message("Top %(rank)s: constituents above this line come first", rank=buffer), places + 1),
    )
    charts = (_yield_chart(selection, cutoffs), weights_chart(edition[WEIGHT_CAP], weights))
    title = message("Dividend yield ranking")
    return Ranking(title, _COLUMNS, cutoffs, standings, "yield", charts, (_TOTALS, WEIGHTS), contest.queue)


def totals_table(selection: Selection) -> Table:
    setting, totals = selection.seats.setting, {payer.code: payer.total for payer in selection.payers}
    previous = {code: holding.selected_by or "" for code, holding in setting.sitting.items()}
    rows: list[dict[str, Cell]] = [
        {
            "code": code,
            "total_rank": str(rank),
            "total": fixed(totals[code]),
            "before": CRITERIA.get(previous.get(code, "")),
            "after": CRITERIA.get(selection.criteria.get(code, "")),
        }
        for code, rank in selection.total_ranks.items()
        if rank <= 2 * setting.edition[TOTAL_BUFFER] or previous.get(code) == BY_TOTAL or code in selection.by_total
    ]
    columns = (
        STOCK_COLUMN,
        _TOTAL_RANK,
        _TOTAL,
        Column("before", message("Chosen before by"), ColumnKind.TEXT),
        Column("after", message("Chosen now by"), ColumnKind.TEXT),
    )
    first, last = dividend_year(setting)
    note = message(
        "Record dates from %(first)s to %(last)s. A stock chosen by total dividends stays while in the top %(buffer)s.",
        first=first,
        last=last,
        buffer=setting.edition[TOTAL_BUFFER],
    )
    return Table(_TOTALS, message("The largest dividend payers"), columns, tuple(rows), note)


def _figures(payer: Payer, selection: Selection) -> dict[str, Cell]:
    return {
        "yield": percent(payer.dividend_yield, 3),
        "total": fixed(payer.total),
        "total_rank": str(selection.total_ranks[payer.code]),
        "market_cap": fixed(payer.market_cap),
    }


def _yield_chart(selection: Selection, cutoffs: tuple[Cutoff, ...]) -> Chart:
    yields = {selection.yield_ranks.get(payer.code): payer.dividend_yield for payer in selection.payers}
    floor = Guide(message("Size floor"), str(selection.seats.setting.edition[SIZE_FLOOR]), vertical=True)
    lines = (
        Guide(message("Rank %(rank)s", rank=each.rank), percent(yields[each.rank], 3))
        for each in cutoffs
        if each.rank in yields
    )
    contest, sitting = selection.yield_contest, selection.seats.setting.sitting
    near = (code for code, rank in contest.rank_of.items() if contest.places - 1 <= rank <= contest.buffer + 1)
    changing = (
        payer.code for payer in selection.payers if (payer.code in sitting) != (payer.code in selection.criteria)
    )
    return Chart(
        "yield",
        message("Which banks yield enough, and are large enough?"),
        ChartKind.SCATTER,
        "market_cap",
        ("yield",),
        guides=(floor, *lines),
        logarithmic=("market_cap",),
        note=message("The buffer zone lies between the two horizontal lines."),
        answer=contest.summary(sitting),
        named=tuple(dict.fromkeys([*near, *changing])),
        zooms=(contest.places,),
    )
