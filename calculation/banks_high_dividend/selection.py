"""Choosing three banks by total dividends and twelve by yield (guidebook II.3(1)b)."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from calculation.banks_high_dividend.dividends import Payer
from calculation.banks_high_dividend.review_parameters import (
    SIZE_FLOOR,
    TOTAL_BUFFER,
    TOTAL_PLACES,
    YIELD_BUFFER,
    YIELD_PLACES,
)
from calculation.holdings import Reason
from calculation.messages import Message, message
from calculation.reviewing.contest import Contest
from calculation.reviewing.figures import millions, percent
from calculation.reviewing.reconstitution import Seats, with_buffer
from calculation.reviewing.universe import INELIGIBLE

BY_TOTAL, BY_YIELD = "total_dividends", "dividend_yield"
TOTAL_CLAUSE, YIELD_CLAUSE = "II.3(1)b(b)", "II.3(1)b(c)"


@dataclass(frozen=True)
class Selection:
    """In both rankings, ties go to the larger market capitalisation, then to the lower code."""

    seats: Seats
    payers: Sequence[Payer]

    @cached_property
    def total_ranks(self) -> dict[str, int]:
        return _ranks(sorted(self.payers, key=lambda each: (-each.total, -each.market_cap, each.code)))

    @cached_property
    def by_total(self) -> list[str]:
        """Last year's three stay while in the top four; the largest payers fill the rest."""
        setting = self.seats.setting
        protected = (
            code
            for code, holding in setting.sitting.items()
            if holding.selected_by == BY_TOTAL and 0 < self.total_ranks.get(code, 0) <= setting.edition[TOTAL_BUFFER]
        )
        return with_buffer(self.seats.open_to(self.total_ranks), protected, setting.edition[TOTAL_PLACES])

    @cached_property
    def yield_ranks(self) -> dict[str, int]:
        floor = self.seats.setting.edition[SIZE_FLOOR]
        large = (each for each in self.payers if each.market_cap >= floor and each.code not in self.by_total)
        return _ranks(sorted(large, key=lambda each: (-each.dividend_yield, -each.market_cap, each.code)))

    @cached_property
    def yield_contest(self) -> Contest:
        """Every constituent in the top 16 comes first, whichever criterion chose it."""
        setting, ranks = self.seats.setting, self.yield_ranks
        buffer = setting.edition[YIELD_BUFFER]
        protected = {code for code in setting.sitting if 0 < ranks.get(code, 0) <= buffer}
        return Contest(self.seats.open_to(ranks), ranks, protected, setting.edition[YIELD_PLACES], buffer)

    @property
    def by_yield(self) -> list[str]:
        return self.yield_contest.winners

    @cached_property
    def criteria(self) -> dict[str, str]:
        return dict.fromkeys(self.by_total, BY_TOTAL) | dict.fromkeys(self.by_yield, BY_YIELD)

    @cached_property
    def in_a_buffer(self) -> set[str]:
        """Those chosen that rank below the places of their criterion, but within its buffer."""
        edition = self.seats.setting.edition
        zones = (
            (self.by_total, self.total_ranks, edition[TOTAL_PLACES], edition[TOTAL_BUFFER]),
            (self.by_yield, self.yield_ranks, edition[YIELD_PLACES], edition[YIELD_BUFFER]),
        )
        return {code for chosen, ranks, places, buffer in zones for code in chosen if places < ranks[code] <= buffer}

    def reason(self, payer: Payer) -> Reason:
        if obstacle := self.seats.obstacle(payer.code):
            return obstacle
        if payer.code in self.by_total:
            return Reason(BY_TOTAL, self._on_total(payer), TOTAL_CLAUSE)
        if payer.code in self.yield_ranks:
            return Reason(BY_YIELD if payer.code in self.by_yield else "rank", self._on_yield(payer), YIELD_CLAUSE)
        text = message(
            "Its market capitalisation of ¥%(cap)s million is under the yield ranking's floor of ¥%(floor)s million.",
            cap=f"{payer.market_cap // 1_000_000:,}",
            floor=millions(self.seats.setting.edition[SIZE_FLOOR]),
        )
        return Reason(INELIGIBLE, text, YIELD_CLAUSE)

    def _on_total(self, payer: Payer) -> Message:
        edition, rank = self.seats.setting.edition, self.total_ranks[payer.code]
        place = message(
            "Ranked %(rank)s with total dividends of ¥%(total)s million.", rank=rank, total=millions(payer.total)
        )
        previous = self.seats.setting.sitting.get(payer.code)
        if previous and previous.selected_by == BY_TOTAL and rank <= edition[TOTAL_BUFFER]:
            return message(
                "%(place)s Chosen so last year, it stays while in the top %(buffer)s.",
                place=place,
                buffer=edition[TOTAL_BUFFER],
            )
        return message("%(place)s Free places go to the largest payers.", place=place)

    def _on_yield(self, payer: Payer) -> Message:
        setting, rank = self.seats.setting, self.yield_ranks[payer.code]
        buffer, sits = setting.edition[YIELD_BUFFER], payer.code in setting.sitting
        place = message(
            "Ranked %(rank)s with a dividend yield of %(value)s%%.", rank=rank, value=percent(payer.dividend_yield)
        )
        if payer.code not in self.by_yield:
            return message(
                "%(place)s All %(size)s places go to constituents within the top %(buffer)s and to higher yields.",
                place=place,
                size=setting.edition[YIELD_PLACES],
                buffer=buffer,
            )
        if sits and rank <= buffer:
            return message("%(place)s A constituent within the top %(buffer)s stays.", place=place, buffer=buffer)
        return message("%(place)s Free places go to the highest yields.", place=place)


def _ranks(ordered: Sequence[Payer]) -> dict[str, int]:
    return {payer.code: rank for rank, payer in enumerate(ordered, 1)}
