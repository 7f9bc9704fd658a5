"""The Bank Top 10's ranking, laid out for readers."""

from calculation.bank_top10.ranking import Bank, Ranked
from calculation.bank_top10.review_parameters import BUFFER_RANK, SIZE, WEIGHT_CAP
from calculation.bank_top10.selection import contest
from calculation.messages import message
from calculation.reviewing.figures import fixed
from calculation.reviewing.reconstitution import Reconstitution
from calculation.reviewing.weights import WEIGHTS, weights_chart
from calculation.tables import Cell, Chart, ChartKind, Column, ColumnKind, Cutoff, Ranking, Table

_BEYOND_THE_BUFFER = 4
_COLUMNS = (
    Column("market_cap", message("Market capitalisation"), ColumnKind.YEN),
    Column("price", message("Price"), ColumnKind.YEN),
    Column("shares", message("Shares")),
    Column("daily_value", message("Mean daily trading value"), ColumnKind.YEN),
)


def ranking(result: Reconstitution, ranked: Ranked, weights: Table | None = None) -> Ranking:
    edition, places = result.seats.setting.edition, contest(result.seats, ranked)
    size, buffer = edition[SIZE], edition[BUFFER_RANK]
    standings = (
        *(
            result.standing(
                bank.code, bank.rank, _figures(bank), places.rival(bank.code), in_a_buffer=size < bank.rank <= buffer
            )
            for bank in ranked.banks
        ),
        *(result.standing(code, None, {}) for code in ranked.unranked),
    )
    cutoffs = (
        Cutoff(size, message("Top %(rank)s", rank=size)),
        Cutoff(buffer, message("Top %(rank)s: a constituent above this line stays", rank=buffer), size + 1),
    )
    sizes = Chart(
        "market_cap",
        message("Which banks are near the edge of the buffer?"),
        ChartKind.LADDER,
        "rank",
        ("market_cap",),
        limit=buffer + _BEYOND_THE_BUFFER,
        logarithmic=("market_cap",),
        named=tuple(bank.code for bank in ranked.banks if bank.code in result.seats.setting.sitting),
        answer=places.summary(result.seats.setting.sitting),
    )
    charts = (sizes, weights_chart(edition[WEIGHT_CAP], weights))
    title = message("Market capitalisation ranking")
    return Ranking(title, _COLUMNS, cutoffs, standings, "market_cap", charts, (WEIGHTS,), places.queue)


def _figures(bank: Bank) -> dict[str, Cell]:
    return {
        "market_cap": fixed(bank.market_cap),
        "price": fixed(bank.price, 1),
        "shares": fixed(bank.shares),
        "daily_value": None if bank.daily_value is None else fixed(bank.daily_value),
    }
