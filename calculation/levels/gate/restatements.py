"""Does the last published close still follow from the data?

The next close carries on from the recalculated one. So a change to past data would enter it as a step that no
comparison of the day's own prices can see.
"""

from collections.abc import Iterator
from datetime import date

from calculation.index import Index
from calculation.levels.gate.candidate import Candidate, Eve, PublishedClose, is_over
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.gate.parameters import MATERIAL_EFFECT
from calculation.levels.gate.wording import signed_percent
from calculation.levels.spin_offs import temporary_holdings
from calculation.messages import Message, message
from calculation.prices import Matrix
from calculation.reviewing.figures import listing
from calculation.situation import Situation


def restated_eve(candidate: Candidate) -> Iterator[Doubt]:
    """The doubts of `restatements`, or else the step that a corrected price takes through the day's own adjustment.

    A stock that leaves today fixes the divisor at its price of the eve, however that has been rewritten since.
    """
    eve, trading = candidate.eve, candidate.trading
    if eve is None or eve.published is None:
        return
    doubts = list(restatements(candidate.index, candidate.situation, eve))
    yield from doubts
    if any(doubt.check == Check.RESTATED for doubt in doubts):
        return
    step = _repriced(trading.quantities, candidate.base_prices, trading.base_prices) / _at_published_prices(eve) - 1
    if candidate.exceeds(step, MATERIAL_EFFECT):
        corrected = candidate.codes_of(eve.prices != eve.trading.prices)
        yield _step(candidate.date, eve, message("Level"), step, corrected)


def restatements(index: Index, situation: Situation, eve: Eve) -> Iterator[Doubt]:
    """The doubts about the close after `eve` that are known before its prices are."""
    if eve.published is None:
        return
    day, then = situation.calendar.next(eve.date), eve.published.situation
    if swapped := tuple(sorted(_held(index, situation, eve.date) ^ _held(index, then, eve.date))):
        cause = message(
            "Later data changes which stocks the index held on %(day)s, and no notice says so: %(codes)s.",
            day=eve.date,
            codes=listing(swapped),
        )
        yield Doubt(day, Check.UNANNOUNCED.key(swapped), cause, codes=swapped)
    figure, step = max(_steps(eve, eve.published), key=lambda pair: abs(pair[1]), default=(message("Level"), 0.0))
    if is_over(step, situation.edition(day)[MATERIAL_EFFECT]):
        yield _step(day, eve, figure, step, _restated_codes(situation, then, eve))


def _step(day: date, eve: Eve, figure: Message, step: float, codes: tuple[str, ...]) -> Doubt:
    cause = message(
        "Data for %(eve)s or earlier has changed since that close was published. “%(figure)s” would step by "
        "%(step)s%% with the next one.",
        eve=eve.date,
        figure=figure,
        step=signed_percent(step),
    )
    return Doubt(day, Check.RESTATED.key(figure, signed_percent(step)), cause, codes=codes)


def _held(index: Index, situation: Situation, day: date) -> set[str]:
    spun_off = temporary_holdings(index.levels, situation)
    return {*situation.membership.stated(day), *(held.code for held in spun_off if held.first <= day <= held.last)}


def _steps(eve: Eve, published: PublishedClose) -> Iterator[tuple[Message, float]]:
    """How far each series would step at the published prices. A corrected price alone does not carry forward."""
    old, new = published.reading, eve.trading.close.reading
    series = (
        (message("Level"), old.level, new.level),
        (message("Total return"), old.total_return, new.total_return),
        (message("Net total return"), old.net_total_return, new.net_total_return),
    )
    for figure, before, after in series:
        if before and after is not None:
            yield figure, float(after / before) * _at_published_prices(eve) - 1


def _at_published_prices(eve: Eve) -> float:
    return _repriced(eve.trading.quantities, eve.prices, eve.trading.prices)


def _repriced(quantities: Matrix, prices: Matrix, instead_of: Matrix) -> float:
    return float(quantities @ prices) / float(quantities @ instead_of)


def _restated_codes(now: Situation, then: Situation, eve: Eve) -> tuple[str, ...]:
    """The stocks whose actions, shares or dividends up to the eve are no longer what they were."""

    def past(situation: Situation, code: str) -> list[object]:
        facts = situation.facts
        return [
            *(row for row in facts.actions_of(code) if row.date <= eve.date),
            *(row for row in facts.shares_of(code) if row.date <= eve.date),
            *(row for row in facts.dividends_of(code) if (row.ex_date or date.max) <= eve.date),
        ]

    return tuple(code for code in eve.trading.codes if past(now, code) != past(then, code))
