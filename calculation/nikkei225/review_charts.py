"""The charts that explain a review of the Nikkei 225."""

from collections.abc import Sequence

from calculation.messages import message
from calculation.nikkei225.liquidity import Liquidity
from calculation.nikkei225.review_parameters import Reading
from calculation.nikkei225.selection import Selection
from calculation.reviewing.figures import signed
from calculation.tables import SECTORS, Boundary, Chart, ChartKind, Queue, Standing, Verdict

# Price fluctuation is shown for each trillion yen traded.
TRILLION = 1e12
_POINTS_ON_A_BOUNDARY = 60
_NAMED_IN_LINE = 2


def liquidity_chart(liquidity: Liquidity, standings: Sequence[Standing], queue: Queue, top: int, size: int) -> Chart:
    value = "total_value" if liquidity.reading == Reading.TOTAL else "daily_value"
    lines = tuple(rank for rank in (top, size) if rank <= len(liquidity.ranked))
    moving = (standing.code for standing in standings if standing.verdict in {Verdict.ADDED, Verdict.DELETED})
    answer = message(
        "Non-constituents within the top %(top)s: %(within)s. Constituents outside the top %(size)s: %(outside)s.",
        top=top,
        within=sum(not stock.is_constituent and stock.rank <= top for stock in standings if stock.rank),
        size=size,
        outside=sum(stock.is_constituent and stock.rank > size for stock in standings if stock.rank),
    )
    return Chart(
        "liquidity",
        message("Who is on the wrong side of the top %(top)s and the top %(size)s?", top=top, size=size),
        ChartKind.SCATTER,
        value,
        ("fluctuation",),
        logarithmic=(value, "fluctuation"),
        note=message("The most liquid stocks are at the lower right: they trade much and move little for it."),
        answer=answer,
        boundaries=tuple(_boundary(liquidity, rank) for rank in lines),
        named=(*moving, *queue.next_in[:_NAMED_IN_LINE], *queue.next_out[:_NAMED_IN_LINE]),
        zooms=lines,
    )


def sectors_chart(selection: Selection) -> Chart:
    before, after, answer = selection.start.gaps, selection.balance().gaps, None
    if before:
        lowest, highest = min(after, key=after.__getitem__), max(after, key=after.__getitem__)
        answer = message(
            "After the review the lowest gap is %(low)s, in %(lowest)s, and the highest is %(high)s, in %(highest)s.",
            low=signed(after[lowest]),
            lowest=selection.start.label(lowest),
            high=signed(after[highest]),
            highest=selection.start.label(highest),
        )
    question = message("How far is each sector from its appropriate number?")
    return Chart(SECTORS, question, ChartKind.BARS, "sector", ("gap_before", "gap_after"), SECTORS, answer=answer)


def _boundary(liquidity: Liquidity, rank: int) -> Boundary:
    """The pairs of measures whose ranks add up to the sum of the stock at `rank`."""
    stocks = [stock.trading for stock in liquidity.ranked]
    by_total = liquidity.reading == Reading.TOTAL
    values = sorted((stock.total_value if by_total else stock.daily_value for stock in stocks), reverse=True)
    fluctuations = sorted(stock.fluctuation * TRILLION for stock in stocks)
    total = liquidity.ranked[rank - 1].value_rank + liquidity.ranked[rank - 1].fluctuation_rank
    first, last = max(1, total - len(stocks)), min(total - 1, len(stocks))
    value_ranks = [*range(first, last, max(1, (last - first) // _POINTS_ON_A_BOUNDARY)), last]
    points = tuple((f"{values[at - 1]:.0f}", f"{fluctuations[total - at - 1]:.6g}") for at in value_ranks)
    return Boundary(message("Top %(rank)s", rank=rank), points)
