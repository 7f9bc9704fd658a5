"""The ranking of eligible banks by market capitalisation (guidebook 3(3))."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.bank_top10.review_parameters import TIE_BREAK_MONTHS
from calculation.bank_top10.universe import BANKING, ineligibility
from calculation.holdings import Reason
from calculation.parameters import Edition
from calculation.reviewing.trading import Window
from calculation.reviewing.universe import TSE_BANKS, lacks_market_cap
from calculation.situation import Situation


@dataclass(frozen=True)
class Bank:
    """`daily_value` is the average daily trading value over the past year."""

    code: str
    price: Fraction
    shares: Decimal
    daily_value: Fraction | None
    rank: int = 0

    @property
    def market_cap(self) -> Fraction:
        return self.price * Fraction(self.shares)


@dataclass(frozen=True)
class Ranked:
    """`unranked` says why each other listed bank or constituent has no rank."""

    banks: tuple[Bank, ...]
    unranked: dict[str, Reason]
    window: Window


def rank_by_market_cap(
    situation: Situation, day: date, edition: Edition | None = None, excluded: Mapping[str, Reason] | None = None
) -> Ranked:
    """Largest first; between equals, the higher average trading value, then the lower code."""
    facts, edition, excluded = situation.facts, edition or situation.edition(day), excluded or {}
    banks = (
        each.code for each in facts.profiles(day) if each.nikkei_industry == BANKING or each.tse_sector == TSE_BANKS
    )
    codes = sorted({*situation.holdings(day), *(code for code in banks if facts.is_listed(code, day))})

    def obstacle(code: str) -> Reason | None:
        return (
            ineligibility(facts, code, day, edition) or excluded.get(code) or lacks_market_cap(facts, code, day, "3(3)")
        )

    unranked = {code: reason for code in codes if (reason := obstacle(code))}
    window = Window.of_months(edition[TIE_BREAK_MONTHS], day)
    averages = window.daily_values(facts, codes)
    eligible = [
        Bank(code, price, shares, averages.get(code))
        for code in codes
        if code not in unranked and (price := facts.price(code, day)) and (shares := facts.share_count(code, day))
    ]
    eligible.sort(key=lambda bank: (-bank.market_cap, -(bank.daily_value or 0), bank.code))
    return Ranked(tuple(replace(bank, rank=rank) for rank, bank in enumerate(eligible, 1)), unranked, window)
