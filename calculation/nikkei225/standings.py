"""Every stock's place in a review of the Nikkei 225, and the reason for it."""

from collections import Counter
from decimal import Decimal

from calculation.holdings import Reason
from calculation.messages import message
from calculation.nikkei225.liquidity import Liquid
from calculation.nikkei225.queue import Lineup, Turn
from calculation.nikkei225.review_candidates import Candidates
from calculation.nikkei225.review_charts import TRILLION, liquidity_chart, sectors_chart
from calculation.nikkei225.review_parameters import CHANGE_LIMIT, GROUP_SIZE, TOP_RANK, WINDOW_YEARS
from calculation.nikkei225.selection import Side
from calculation.reviewing.figures import signed
from calculation.tables import Cell, Chart, Column, ColumnKind, Cutoff, Ranking, Rival, Standing, Verdict

_COLUMNS = (
    Column("daily_value", message("Mean daily trading value"), ColumnKind.YEN),
    Column("value_rank", message("Rank by trading value")),
    Column("fluctuation", message("Price fluctuation per ¥1 trillion traded")),
    Column("fluctuation_rank", message("Rank by price fluctuation")),
    Column("rank_sum", message("Sum of ranks")),
    Column("days", message("Days traded")),
)


def ranking(candidates: Candidates, charts: tuple[Chart, ...]) -> Ranking:
    """`charts` follow those of liquidity and of the sectors."""
    judge, liquidity = _Judge(candidates), candidates.liquidity
    standings = (
        *(judge.standing(stock.code, stock.rank, _figures(stock)) for stock in liquidity.ranked),
        *(judge.standing(code, None, {}) for code in sorted(liquidity.unranked)),
    )
    cutoffs = (
        Cutoff(judge.top, message("Top %(rank)s: a non-constituent above this line is added", rank=judge.top)),
        Cutoff(judge.size, message("Top %(rank)s: a constituent below this line is deleted", rank=judge.size)),
    )
    queue, total = judge.lineup.queue, _total_column(candidates.setting.edition[WINDOW_YEARS])
    own = (liquidity_chart(liquidity, standings, queue, judge.top, judge.size), sectors_chart(candidates.selection))
    title = message("Liquidity ranking")
    return Ranking(title, (total, *_COLUMNS), cutoffs, standings, "rank_sum", (*own, *charts), queue=queue)


def _total_column(years: int) -> Column:
    """The plain label means the guidebook's window, which its Japanese names."""
    label = message("Total trading value")
    if years != WINDOW_YEARS.history[0].value:
        label = message("Total trading value (%(years)s years)", years=years)
    return Column("total_value", label, ColumnKind.YEN)


def _figures(stock: Liquid) -> dict[str, Cell]:
    trading = stock.trading
    return {
        "total_value": f"{trading.total_value:.0f}",
        "daily_value": f"{trading.daily_value:.0f}",
        "value_rank": str(stock.value_rank),
        "fluctuation": f"{trading.fluctuation * TRILLION:.2f}",
        "fluctuation_rank": str(stock.fluctuation_rank),
        "rank_sum": str(stock.value_rank + stock.fluctuation_rank),
        "days": str(trading.days),
    }


class _Judge:
    def __init__(self, candidates: Candidates) -> None:
        self.candidates, self.setting, self.selection = candidates, candidates.setting, candidates.selection
        self.top, self.size = self.setting.edition[TOP_RANK], self.setting.edition[GROUP_SIZE]
        self.picks = {pick.code: pick for pick in self.selection.picks}
        self.waiting = {pick.code: pick for side in Side for pick in self.selection.qualified(side)}
        self.lineup, self.limit = Lineup(candidates), self.setting.edition[CHANGE_LIMIT]
        balance = self.selection.balance()
        self.gaps, self.available = balance.gaps, {*balance.outsiders(), *balance.insiders()} - self.lineup.unmatched
        self.number_in_sector, counted = dict[str, int](), Counter[str | None]()
        for code in balance.outsiders():
            counted[balance.sector_of[code]] += 1
            self.number_in_sector[code] = counted[balance.sector_of[code]]

    def standing(self, code: str, rank: int | None, figures: dict[str, Cell]) -> Standing:
        sits, start = code in self.setting.sitting, self.selection.start
        verdict, reason = self._by_procedure(code, rank) or (
            (Verdict.KEPT, self._kept(code, rank)) if sits else (Verdict.OUTSIDE, self._outside(code, rank))
        )
        return Standing(
            code,
            rank,
            sits,
            verdict,
            reason,
            start.label(start.sector_of[code]),
            figures,
            rival=self._rival(code, sits),
            changes_anyway=code in self.setting.gone or code in self.setting.entrants,
            is_available=code in self.available,
        )

    def _rival(self, code: str, sits: bool) -> Rival | None:
        """A constituent has one only if it came close to deletion."""
        if code in self.selection.dropped:
            return self.lineup.substitute(code)
        if code not in self.available or (sits and code not in self.lineup.turns):
            return None
        return self.lineup.rival(code, Side.DELETE if sits else Side.ADD)

    def _in_line(self, rank: int | None, turn: Turn) -> Reason:
        figures = {"rank": rank, "number": turn.number, "limit": self.limit, "needed": turn.limit}
        if turn.side == Side.ADD:
            text = message(
                "Ranked %(rank)s, and number %(number)s in line for addition. Only the limit of %(limit)s replacements "
                "stops it: under a limit of %(needed)s it would be added.",
                **figures,
            )
        else:
            text = message(
                "Ranked %(rank)s, and number %(number)s in line for deletion. Only the limit of %(limit)s replacements "
                "keeps it: under a limit of %(needed)s it would be deleted.",
                **figures,
            )
        return Reason("in_line", text, "2(2)③")

    def _by_procedure(self, code: str, rank: int | None) -> tuple[Verdict, Reason] | None:
        if pick := self.picks.get(code):
            return Verdict.ADDED if pick.side == Side.ADD else Verdict.DELETED, pick.reason
        if pick := self.waiting.get(code):
            text = message(
                "%(reason)s It has to wait: a review makes at most %(limit)s replacements.",
                reason=pick.reason.explanation,
                limit=self.limit,
            )
            return Verdict.WAITING, Reason("waiting", text, "2(4)①ii")
        if code in self.lineup.unmatched:
            text = message(
                "Ranked %(rank)s. Sector balance picked it to match a change that an override then dropped.", rank=rank
            )
            return Verdict.KEPT if code in self.setting.sitting else Verdict.OUTSIDE, Reason("unmatched", text, "2(2)④")
        return (Verdict.INELIGIBLE, self.candidates.liquidity.unranked[code]) if rank is None else None

    def _kept(self, code: str, rank: int | None) -> Reason:
        if code in self.candidates.leaving:
            text = message("An event removes it by the effective date, so it is no candidate here.")
            return Reason("leaving", text, "2(4)①ii")
        if code in self.selection.dropped:
            return Reason(
                "dropped", message("Ranked %(rank)s. Its deletion was dropped by decision.", rank=rank), "2(2)④"
            )
        if turn := self.lineup.turns.get(code):
            return self._in_line(rank, turn)
        text = message(
            "Ranked %(rank)s, within the high liquidity group of %(size)s, and sector balance does not delete it.",
            rank=rank,
            size=self.size,
        )
        return Reason("liquid", text, "2(2)②")

    def _outside(self, code: str, rank: int | None) -> Reason:
        sector = self.selection.start.sector_of[code]
        if code in self.setting.entrants:
            return Reason("entering", message("Another decision adds it by the effective date."), "2(3)")
        if code in self.selection.start.settled:
            return Reason("delisting", message("It is due to be delisted by the effective date."), "2(1)")
        if code in self.selection.dropped:
            return Reason(
                "dropped", message("Ranked %(rank)s. Its addition was dropped by decision.", rank=rank), "2(2)④"
            )
        if rank is None or rank > self.size:
            text = message("Ranked %(rank)s, outside the high liquidity group of %(size)s.", rank=rank, size=self.size)
            return Reason("illiquid", text, "2(2)②")
        if turn := self.lineup.turns.get(code):
            return self._in_line(rank, turn)
        text = message(
            "Ranked %(rank)s: in the high liquidity group, but not in the top %(top)s. Even without the limit on "
            "replacements the rules would not reach it. After the review the gap of %(sector)s is %(gap)s, and it is "
            "number %(number)s among that sector’s non-constituents.",
            rank=rank,
            top=self.top,
            sector=self.selection.start.label(sector),
            gap=signed(self.gaps.get(sector or "", Decimal(0))),
            number=self.number_in_sector[code],
        )
        return Reason("not_called", text, "2(2)③")
