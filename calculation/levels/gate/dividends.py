"""Can the dividends that enter the return series be believed?"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.levels.gate.candidate import Candidate
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.gate.parameters import DIVIDEND_SHARE, JOINT_DIVIDENDS
from calculation.levels.gate.wording import amount, percent
from calculation.levels.rules import Payout
from calculation.messages import message
from calculation.records import Dividend


def large_dividends(candidate: Candidate) -> Iterator[Doubt]:
    """An estimate is judged on its ex-date and an actual dividend at its true-up, both against the price cum dividend.

    If no single dividend is too large, the day's are judged together.
    """
    facts, day, payouts = candidate.situation.facts, candidate.date, candidate.trading.payouts
    doubts = []
    for (code, ex_date), paid in _per_share(payouts).items():
        price = facts.price(code, facts.calendar.previous(ex_date)) or facts.price(code, day)
        if price and Fraction(paid) > price * Fraction(candidate.edition[DIVIDEND_SHARE]):
            cause = message(
                "The dividend of %(code)s, ¥%(paid)s, is %(share)s%% of its price of ¥%(price)s.",
                code=code,
                paid=amount(paid),
                share=percent(float(Fraction(paid) / price)),
                price=amount(price),
            )
            doubts.append(Doubt(day, Check.DIVIDEND.key(code, ex_date, paid), cause, codes=(code,)))
    yield from doubts
    share = float(sum(payout.amount for payout in payouts) / candidate.trading.close.total)
    if not doubts and candidate.exceeds(share, JOINT_DIVIDENDS):
        cause = message("The dividends of %(day)s come to %(share)s%% of the index.", day=day, share=percent(share))
        codes = tuple(sorted({code for code, _ in _per_share(payouts)}))
        yield Doubt(day, Check.DIVIDEND.key(percent(share)), cause, codes=codes)


def _per_share(payouts: tuple[Payout, ...]) -> dict[tuple[str, date], Decimal]:
    """By stock and ex-date. A dividend whose estimate and true-up fall on one day counts once."""
    largest: dict[Dividend, Decimal] = defaultdict(Decimal)
    for payout in payouts:
        if payout.amount and payout.dividend:
            stated = payout.dividend.actual if payout.is_true_up else payout.dividend.estimate
            largest[payout.dividend] = max(largest[payout.dividend], stated or Decimal(0))
    paid: dict[tuple[str, date], Decimal] = defaultdict(Decimal)
    for dividend, yen in largest.items():
        paid[dividend.code, dividend.ex_date or dividend.record_date] += yen
    return paid
