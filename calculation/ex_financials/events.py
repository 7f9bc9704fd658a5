"""TOPIX Ex-Financials has no review: its members follow the facts, one batch of changes to a day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from calculation.choices import Choice, Option
from calculation.events.causes import DESIGNATIONS
from calculation.events.draft import DATE, Draft, move_date, timing_of
from calculation.events.matters import GuidebookEvents, Matter
from calculation.events.rules import UNCOVERED, Event
from calculation.events.tenure import Tenure
from calculation.events.topix import DESIGNATION_DELAY
from calculation.events.uncovered import UncoveredRules
from calculation.ex_financials.eligibility import FINANCIAL_SECTORS, HOLDING_COMPANY_DELAY, bar, standing
from calculation.ex_financials.moves import CLAUSE, Move, moves_by_day
from calculation.ex_financials.working import move_lines
from calculation.holdings import LOADED_HISTORY, Change, ChangeKind, Holding, Reason
from calculation.messages import Message, Refusal, message, verbatim
from calculation.notice_periods import ADVISED_NOTICE, DESIGNATION_NOTICE, OTHER_NOTICE
from calculation.outcome import Outcome
from calculation.parameters import Parameter
from calculation.reviewing.discretion import STOCK_INPUT
from calculation.situation import Situation
from calculation.vocabulary import TSE_SECTORS

_BATCH = "batch:"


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
        for day, moves in _unanswered(situation).items():
            if day > situation.membership.settled_through:
                yield _batch(situation, day, moves)

    def reconsider(
        self, situation: Situation, key: str, announced: Sequence[Change], choices: Sequence[Choice] = ()
    ) -> Outcome | None:
        """A published batch keeps its stocks when their dates change, so that none is announced twice."""
        if (matter := _with_redated_moves(situation, key, announced)) is None:
            return self.resolve(situation, key, choices)
        return matter.answer(Draft(situation, choices, consults_committee=self.needs_committee))

    def follow(self, situation: Situation, key: str, announced: Sequence[Change]) -> Event | None:
        matter = _with_redated_moves(situation, key, announced)
        return matter.event if matter else None


def _unanswered(situation: Situation) -> dict[date, list[Move]]:
    tenure, by_day = Tenure(situation.membership), moves_by_day(situation)
    unanswered: dict[date, list[Move]] = {}
    for day, moves in by_day.items():
        for move in moves:
            if tenure.holds(move.code, day) != move.joins and not _is_answered_late(situation, tenure, day, move):
                unanswered.setdefault(day, []).append(move)
    return unanswered


def _is_answered_late(situation: Situation, tenure: Tenure, day: date, move: Move) -> bool:
    """Whether the same move is decided for a later day, with none the other way between.

    If the later one is still to come and a batch announced it, that batch's correction brings it forward.
    """
    later = tenure.next_move(move.code, day)
    if situation.today is None or later is None or (later.kind == ChangeKind.ADD) != move.joins:
        return False
    between = (moves for other_day, moves in moves_by_day(situation).items() if day < other_day < later.date)
    if any(other.code == move.code for moves in between for other in moves):
        return False
    return later.date <= situation.today or later.reason.key not in {UNCOVERED, LOADED_HISTORY}


def _with_redated_moves(situation: Situation, key: str, announced: Sequence[Change]) -> Matter | None:
    """The batch together with the announced moves that now fall on other days, or `None` if there are none."""
    if not key.startswith(_BATCH):
        return None
    day, unanswered = date.fromisoformat(key.removeprefix(_BATCH)), _unanswered(situation)
    moves = {move.code: move for move in unanswered.get(day, [])}
    wanted = {(change.code, change.kind == ChangeKind.ADD) for change in announced}
    redated: dict[str, date] = {}
    for other_day in sorted(unanswered, key=lambda other: abs(other - day)):
        for move in unanswered[other_day]:
            if (move.code, move.joins) in wanted and move.code not in moves:
                moves[move.code], redated[move.code] = move, other_day
    return _batch(situation, day, [moves[code] for code in sorted(moves)], redated) if redated else None


def _batch(situation: Situation, day: date, moves: list[Move], redated: Mapping[str, date] | None = None) -> Matter:
    title = message("Constituent changes of %(day)s", day=day)
    refs = tuple(sorted({ref for move in moves for ref in move.refs}))
    timing = timing_of(situation, day, _notice(situation, day, moves))
    event = Event(f"{_BATCH}{day}", title, timing, refs, tuple(move.code for move in moves))
    answer = partial(answer_batch, title=title, day=day, moves=moves, redated=redated)
    return Matter(event, answer, min(move.known_on for move in moves))


def answer_batch(
    draft: Draft, title: Message, day: date, moves: list[Move], redated: Mapping[str, date] | None = None
) -> Outcome:
    """The moves on `day`, but for those `redated` or moved by staff. The title names the first of the dates."""
    situation = draft.situation
    draft.notice = _notice(situation, day, moves)
    days = _days(draft, dict.fromkeys((move.code for move in moves), day) | dict(redated or {}), moves)
    for move in moves:
        code, effective = move.code, days[move.code]
        kind, holding = (ChangeKind.ADD, Holding(code)) if move.joins else (ChangeKind.DELETE, None)
        previous = None if move.joins else Holding(code)
        sector = _sector(situation, code, day)
        draft.changes.append(Change(effective, code, kind, move.reason, holding, previous, sector))
        draft.explain(code, *move_lines(situation, move, effective, sector))
        if move.joins:
            _check_entrant(draft, code, effective)
    return draft.finish(replace(title, values={"day": str(min(days.values()))}), day)


def _days(draft: Draft, by_rule: dict[str, date], moves: list[Move]) -> dict[str, date]:
    """The dates are the provider's to set (notes 3 and 4): staff can move the batch, or single stocks."""
    moved = draft.offer_date(move_date(CLAUSE))
    days = {code: moved or day for code, day in by_rule.items()}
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
