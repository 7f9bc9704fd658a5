"""Each dividend against itself, the stock's one before and its share count."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal

from calculation.facts import Facts
from calculation.messages import Message, message
from calculation.records import Dividend
from reviews.market.checks.figures import SLIPPED_DIGIT, about, are_apart, quoted
from reviews.market.importing.registry import stock_check
from reviews.market.importing.tables import ACTIONS, DIVIDENDS, SHARES
from reviews.market.suspicions import Doubt, Suspicion

# Settlement takes two business days, and the exchange has been closed for ten days running.
_LONGEST_SETTLEMENT = timedelta(days=14)
LEAST_PER_SHARE = Decimal("0.05")


def per_share(dividend: Dividend) -> Decimal | None:
    return dividend.estimate if dividend.actual is None else dividend.actual


def last_day_with(dividend: Dividend) -> date:
    """The eve of the ex-date. A dividend is declared on the shares as they are then, before a split of that day."""
    if dividend.ex_date:
        return dividend.ex_date - timedelta(days=1)
    return dividend.record_date - timedelta(days=7)


def dividend_warning(dividend: Dividend, problem: Message) -> Suspicion:
    text = message(
        "%(code)s, record date %(day)s: %(problem)s", code=dividend.code, day=dividend.record_date, problem=problem
    )
    return Suspicion(Doubt.IMPLAUSIBLE_DIVIDEND, text, dividend.code, first=last_day_with(dividend))


@stock_check(DIVIDENDS, SHARES, ACTIONS, scope="dividend_figures")
def dividend_figures(facts: Facts, code: str) -> Iterator[Suspicion]:
    """Only dividends on common shares enter an index. A payment of nothing has no size to compare."""
    last_paid: Dividend | None = None
    last_totalled: Dividend | None = None
    for dividend in (row for row in facts.dividends_of(code) if row.share_class == "common"):
        problems = (
            _against_its_estimate(dividend) or (last_paid and _against_the_last(facts, dividend, last_paid)),
            _against_the_count(facts, dividend) or (last_totalled and _against_the_last_total(dividend, last_totalled)),
            _against_its_ex_date(dividend),
        )
        yield from (dividend_warning(dividend, problem) for problem in problems if problem)
        last_paid = dividend if per_share(dividend) else last_paid
        last_totalled = dividend if dividend.total else last_totalled


def _against_its_estimate(dividend: Dividend) -> Message | None:
    if not (dividend.estimate and dividend.actual and are_apart(dividend.estimate, dividend.actual, SLIPPED_DIGIT)):
        return None
    return message(
        "The dividend is ¥%(actual)s a share, but its estimate is ¥%(estimate)s.",
        actual=quoted(dividend.actual),
        estimate=quoted(dividend.estimate),
    )


def _against_the_last(facts: Facts, dividend: Dividend, last: Dividend) -> Message | None:
    amount, before = per_share(dividend), per_share(last)
    if not amount or not before:
        return None
    before /= facts.split_ratio(dividend.code, last_day_with(last), last_day_with(dividend))
    if not are_apart(amount, before, SLIPPED_DIGIT):
        return None
    return message(
        "The dividend is ¥%(amount)s a share, but that of %(since)s comes to ¥%(before)s after any splits.",
        amount=quoted(amount),
        since=last.record_date,
        before=about(before),
    )


def _against_the_count(facts: Facts, dividend: Dividend) -> Message | None:
    """The margin leaves room for a whole year's total beside one quarter's payment."""
    amount = per_share(dividend)
    if not dividend.total or not (count := facts.share_count(dividend.code, last_day_with(dividend))):
        return None
    if not amount and dividend.total < LEAST_PER_SHARE * count:
        return message(
            "The total is ¥%(total)s, which is next to nothing on each of %(count)s shares. Check the unit.",
            total=quoted(dividend.total),
            count=quoted(count),
        )
    if not amount or not are_apart(dividend.total, amount * count, SLIPPED_DIGIT):
        return None
    return message(
        "The total is ¥%(total)s, but ¥%(amount)s on each of %(count)s shares makes about ¥%(expected)s.",
        total=quoted(dividend.total),
        amount=quoted(amount),
        count=quoted(count),
        expected=about(amount * count),
    )


def _against_the_last_total(dividend: Dividend, last: Dividend) -> Message | None:
    if not (dividend.total and last.total and are_apart(dividend.total, last.total, SLIPPED_DIGIT)):
        return None
    return message(
        "The total is ¥%(total)s, but that of %(since)s is ¥%(before)s.",
        total=quoted(dividend.total),
        since=last.record_date,
        before=quoted(last.total),
    )


def _against_its_ex_date(dividend: Dividend) -> Message | None:
    if not dividend.ex_date or timedelta() <= dividend.record_date - dividend.ex_date <= _LONGEST_SETTLEMENT:
        return None
    return message("The ex-date, %(day)s, is not shortly before the record date.", day=dividend.ex_date)
