"""Each share count and share factor against the stock's one before."""

from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal

from calculation.facts import Facts
from calculation.messages import Message, message
from calculation.records import ShareRecord
from reviews.market.checks.figures import about, are_apart, quoted
from reviews.market.checks.restatements import is_at_odds_with_a_split
from reviews.market.importing.registry import stock_check
from reviews.market.importing.tables import ACTIONS, SHARES
from reviews.market.reading import SCHEMAS, Kind
from reviews.market.suspicions import Doubt, Suspicion

_LARGEST_ISSUE = 1.5
_LARGEST_MERGER = 50
# The new shares list a few days after the other company is delisted.
_AROUND_A_MERGER = timedelta(days=14)
_FACTORS = ("free_float", "liquidity_factor", "cap_ratio", "transition_factor")
_LABELS = {name: SCHEMAS[Kind.SHARES][name].label for name in _FACTORS}
_LARGEST_FACTOR_STEP = 5
_SMALLEST_FACTOR = Decimal("0.01")


@stock_check(SHARES, ACTIONS, scope="share_counts")
def share_counts(facts: Facts, code: str) -> Iterator[Suspicion]:
    counts = [record for record in facts.shares_of(code) if record.shares]
    for earlier, record, later in zip([None, *counts], counts, [*counts[1:], None], strict=False):
        if text := (earlier and _jump(facts, earlier, record)) or _fraction(record):
            yield Suspicion(Doubt.IMPLAUSIBLE_SHARES, text, code, record.date, later.date if later else None)


@stock_check(SHARES, scope="share_factors")
def share_factors(facts: Facts, code: str) -> Iterator[Suspicion]:
    rows = facts.shares_of(code)
    for name in _FACTORS:
        stated = [(row.date, factor) for row in rows if (factor := getattr(row, name)) is not None]
        for earlier, (day, factor) in zip([None, *stated], stated, strict=False):
            before = earlier[1] if earlier else None
            if text := _odd_factor(name, before, factor):
                dated = message("%(code)s on %(day)s: %(problem)s", code=code, day=day, problem=text)
                yield Suspicion(Doubt.IMPLAUSIBLE_FACTOR, dated, code, day)


def _jump(facts: Facts, earlier: ShareRecord, record: ShareRecord) -> Message | None:
    """A step that the splits, rights issues and mergers between the two counts do not explain."""
    count = record.shares or 0.0
    expected = (earlier.shares or 0) * facts.share_growth(record.code, earlier.date, record.date)
    if not are_apart(count, expected, _LARGEST_ISSUE) or is_at_odds_with_a_split(facts, record):
        return None
    if expected < count < expected * _LARGEST_MERGER and _absorbs_a_company(facts, earlier, record):
        return None
    return message(
        "%(code)s has %(count)s shares on %(day)s, but its count of %(since)s and the actions on file give about "
        "%(expected)s. Check the unit, and whether an action is missing.",
        code=record.code,
        count=quoted(count),
        day=record.date,
        since=earlier.date,
        expected=about(expected),
    )


def _absorbs_a_company(facts: Facts, earlier: ShareRecord, record: ShareRecord) -> bool:
    first, last = earlier.date - _AROUND_A_MERGER, record.date + _AROUND_A_MERGER
    return any(action.new_code == record.code and first <= action.date <= last for action in facts.actions)


def _fraction(record: ShareRecord) -> Message | None:
    if not record.shares or record.shares == record.shares.to_integral_value():
        return None
    return message(
        "%(code)s has %(count)s shares on %(day)s, which is not a whole number. It may be in thousands or millions.",
        code=record.code,
        count=quoted(record.shares),
        day=record.date,
    )


def _odd_factor(name: str, before: Decimal | None, factor: Decimal) -> Message | None:
    label = _LABELS[name]
    if factor != before and 0 < factor < _SMALLEST_FACTOR:
        return message("“%(name)s” is %(factor)s, which is under one percent.", name=label, factor=quoted(factor))
    # A transition factor steps down to nothing, or is lifted at once.
    is_a_transition_step = name == "transition_factor" and factor in {0, 1}
    if before is not None and not is_a_transition_step and are_apart(before, factor, _LARGEST_FACTOR_STEP):
        return message(
            "“%(name)s” goes from %(before)s to %(after)s.", name=label, before=quoted(before), after=quoted(factor)
        )
    return None
