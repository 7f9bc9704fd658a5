"""Every stock's place in a review of the Nikkei 225, and the reason for it."""

from decimal import Decimal

from calculation.holdings import Reason
from calculation.messages import message
from calculation.nikkei225.liquidity import Liquid
from calculation.nikkei225.review_candidates import Candidates
from calculation.nikkei225.review_parameters import CHANGE_LIMIT, GROUP_SIZE, TOP_RANK
from calculation.nikkei225.selection import Side
from calculation.tables import Cell, Chart, Column, ColumnKind, Cutoff, Ranking, Standing, Verdict

_TRILLION = 1e12
_COLUMNS = (
    Column("total_value", message("Total trading value"), ColumnKind.YEN),
    Column("daily_value", message("Mean daily trading value"), ColumnKind.YEN),
    Column("value_rank", message("Rank by trading value")),
    Column("fluctuation", message("Price fluctuation per ¥1 trillion traded")),
    Column("fluctuation_rank", message("Rank by price fluctuation")),
    Column("rank_sum", message("Sum of ranks")),
    Column("days", message("Days traded")),
)


def ranking(candidates: Candidates, charts: tuple[Chart, ...]) -> Ranking:
    judge, liquidity = _Judge(candidates), candidates.liquidity
    standings = (
        *(judge.standing(each.code, each.rank, _figures(each)) for each in liquidity.ranked),
        *(judge.standing(code, None, {}) for code in sorted(liquidity.unranked)),
    )
    cutoffs = (
        Cutoff(judge.top, message("Top %(rank)s: a non-constituent above this line is added", rank=judge.top)),
        Cutoff(judge.size, message("Top %(rank)s: a constituent below this line is deleted", rank=judge.size)),
    )
    return Ranking(message("Liquidity ranking"), _COLUMNS, cutoffs, standings, "rank_sum", charts)


def _figures(stock: Liquid) -> dict[str, Cell]:
    trading = stock.trading
    return {
        "total_value": f"{trading.total_value:.0f}",
        "daily_value": f"{trading.daily_value:.0f}",
        "value_rank": str(stock.value_rank),
        "fluctuation": f"{trading.fluctuation * _TRILLION:.2f}",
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
        self.gaps = self.selection.balance().gaps

    def standing(self, code: str, rank: int | None, figures: dict[str, Cell]) -> Standing:
        sits = code in self.setting.sitting
        verdict, reason = self._by_procedure(code, rank) or (
            (Verdict.KEPT, self._kept(code, rank)) if sits else (Verdict.OUTSIDE, self._outside(code, rank))
        )
        start = self.selection.start
        return Standing(code, rank, sits, verdict, reason, start.label(start.sector_of[code]), figures)

    def _by_procedure(self, code: str, rank: int | None) -> tuple[Verdict, Reason] | None:
        if pick := self.picks.get(code):
            return Verdict.ADDED if pick.side == Side.ADD else Verdict.DELETED, pick.reason
        if pick := self.waiting.get(code):
            text = message(
                "%(reason)s It has to wait: a review makes at most %(limit)s replacements.",
                reason=pick.reason.explanation,
                limit=self.setting.edition[CHANGE_LIMIT],
            )
            return Verdict.WAITING, Reason("waiting", text, "2(4)①ii")
        return (Verdict.INELIGIBLE, self.candidates.liquidity.unranked[code]) if rank is None else None

    def _kept(self, code: str, rank: int | None) -> Reason:
        if code in self.candidates.leaving:
            text = message("An event removes it by the effective date, so it is no candidate here.")
            return Reason("leaving", text, "2(4)①ii")
        if code in self.selection.dropped:
            return Reason(
                "dropped", message("Ranked %(rank)s. Its deletion was dropped by decision.", rank=rank), "2(2)④"
            )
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
        text = message(
            "Ranked %(rank)s: in the high liquidity group, but not in the top %(top)s. Sector balance does not add it "
            "(after the review, the gap of %(sector)s is %(gap)s).",
            rank=rank,
            top=self.top,
            sector=self.selection.start.label(sector),
            gap=f"{self.gaps.get(sector or '', Decimal(0)):+.1f}",
        )
        return Reason("not_called", text, "2(2)③")
