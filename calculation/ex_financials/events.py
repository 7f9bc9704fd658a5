"""TOPIX Ex-Financials has no review: its members follow the facts, one batch of changes to a day."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import partial

from calculation.choices import Option
from calculation.events.causes import DESIGNATIONS
from calculation.events.draft import DATE, Draft, move_date, timing_of
from calculation.events.matters import GuidebookEvents, Matter
from calculation.events.rules import Event
from calculation.events.tenure import Tenure
from calculation.events.topix import DESIGNATION_DELAY
from calculation.events.uncovered import UncoveredRules
from calculation.ex_financials.eligibility import FINANCIAL_SECTORS, HOLDING_COMPANY_DELAY, bar, standing
from calculation.ex_financials.moves import CLAUSE, Move, moves_by_day
from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.messages import Message, Refusal, message, verbatim
from calculation.notice_periods import ADVISED_NOTICE, DESIGNATION_NOTICE, OTHER_NOTICE
from calculation.outcome import Outcome
from calculation.parameters import Parameter
from calculation.reviewing.discretion import STOCK_INPUT
from calculation.situation import Situation
from calculation.vocabulary import TSE_SECTORS


class ExFinancialsEvents(GuidebookEvents):
    parameters = (
        FINANCIAL_SECTORS,
        HOLDING_COMPANY_DELAY,
        DESIGNATION_DELAY,
        DESIGNATION_NOTICE,
        OTHER_NOTICE,
        ADVISED_NOTICE,
    )
    uncovered = UncoveredRules("Introduction", factor_inputs=())

    def opening_list(self, situation: Situation, day: date) -> tuple[Holding, ...]:
        return tuple(Holding(code) for code in situation.facts.codes if bar(situation, code, day) is None)

    def explain(self, situation: Situation, code: str, day: date) -> Reason | None:
        return standing(bar(situation, code, day))

    def matters(self, situation: Situation) -> Iterator[Matter]:
        tenure = Tenure(situation.membership)
        for day, moves in moves_by_day(situation).items():
            unanswered = [move for move in moves if tenure.holds(move.code, day) != move.joins]
            if unanswered and day > situation.membership.settled_through:
                yield _batch(situation, day, unanswered)


def _batch(situation: Situation, day: date, moves: list[Move]) -> Matter:
    title = message("Constituent changes of %(day)s", day=day)
    refs = tuple(sorted({ref for move in moves for ref in move.refs}))
    timing = timing_of(situation, day, _notice(situation, day, moves))
    event = Event(f"batch:{day}", title, timing, refs, tuple(move.code for move in moves))
    answer = partial(answer_batch, title=title, day=day, moves=moves)
    return Matter(event, answer, min(move.known_on for move in moves))


def answer_batch(draft: Draft, title: Message, day: date, moves: list[Move]) -> Outcome:
    situation = draft.situation
    draft.notice = _notice(situation, day, moves)
    days = _days(draft, day, moves)
    for move in moves:
        code, effective = move.code, days[move.code]
        kind, holding = (ChangeKind.ADD, Holding(code)) if move.joins else (ChangeKind.DELETE, None)
        previous = None if move.joins else Holding(code)
        draft.changes.append(
            Change(effective, code, kind, move.reason, holding, previous, _sector(situation, code, day))
        )
        if move.joins:
            _check_entrant(draft, code, effective)
    return draft.finish(title, day)


def _days(draft: Draft, day: date, moves: list[Move]) -> dict[str, date]:
    """The dates are the provider's to set (notes 3 and 4): staff can move the batch, or single stocks."""
    days = dict.fromkeys((move.code for move in moves), draft.offer_date(move_date(CLAUSE)) or day)
    among = tuple((move.code, move.reason.explanation) for move in moves)
    stock = replace(STOCK_INPUT, among=among)
    for choice in draft.offer_many(
        Option("move_stock", message("Move one stock's date"), CLAUSE, inputs=(stock, DATE))
    ):
        if (code := choice.values.get(stock.name, "")) not in days:
            raise Refusal("%(code)s is not in this batch.", code=code)
        days[code] = draft.day(choice)
    return days


def _check_entrant(draft: Draft, code: str, day: date) -> None:
    facts = draft.situation.facts
    if not facts.is_listed(code, day):
        raise Refusal("%(code)s is not listed on %(day)s.", code=code, day=day)
    if facts.share_count(code, day) is None:
        draft.warn("no_shares", message("%(code)s has no share count for %(day)s yet.", code=code, day=day), code)


def _notice(situation: Situation, day: date, moves: list[Move]) -> Parameter[int]:
    """The longest that any of the day's changes needs."""
    needed = {DESIGNATION_NOTICE if move.reason.key in DESIGNATIONS else OTHER_NOTICE for move in moves}
    return max(needed, key=lambda notice: (situation.edition(day)[notice], notice is OTHER_NOTICE))


def _sector(situation: Situation, code: str, day: date) -> Message | None:
    profile = situation.facts.profile(code, day)
    if profile is None or profile.tse_sector is None:
        return None
    return TSE_SECTORS[profile.tse_sector].label if profile.tse_sector in TSE_SECTORS else verbatim(profile.tse_sector)
