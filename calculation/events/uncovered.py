"""A change for an event that no rule covers, built from the staff's choices alone."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from calculation.choices import Choice, Input, InputKind, Option
from calculation.events.draft import DATE, Draft
from calculation.events.rules import UNCOVERED
from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.messages import Refusal, message
from calculation.notice_periods import OTHER_NOTICE
from calculation.outcome import Outcome
from calculation.parameters import Parameter
from calculation.reviewing.discretion import STOCK_INPUT
from calculation.situation import Situation
from calculation.working import inputs
from calculation.working.dates import chosen_date
from calculation.working.lines import Interpretation

FACTOR = Input("factor", message("Factor"), InputKind.NUMBER)
CAPPING_RATIO = Input("capping_ratio", message("Capping ratio (1 for none)"), InputKind.NUMBER, required=False)
_BY_THE_OFFICE = Interpretation(
    message("No rule covers the event, so nothing is calculated: index staff entered the change and its figures.")
)


@dataclass(frozen=True)
class UncoveredRules:
    """What even a free decision must keep to. With no `factor_inputs`, every stock's factor is 1."""

    clause: str
    factor_inputs: tuple[Input, ...] = (FACTOR,)
    factor_unit: Decimal | None = None
    largest_factor: Decimal | None = None
    factor_notice: Parameter[int] = OTHER_NOTICE
    size: Parameter[int] | None = None


def resolve_uncovered(draft: Draft, rules: UncoveredRules) -> Outcome:
    day = draft.offer_start(Option("date", message("Set the effective date"), rules.clause, inputs=(DATE,)))
    choices = draft.offer_many(*_options(rules))
    if choices and day is None:
        raise Refusal("Set the effective date first.")
    if day:
        _apply(draft, rules, choices, day)
    title = message("A change that no rule covers")
    return draft.finish(title, day or _next_open_day(draft.situation))


def checked_factor(draft: Draft, choice: Choice, unit: Decimal | None, largest: Decimal | None = None) -> Decimal:
    factor = draft.number(choice, FACTOR)
    if largest and factor > largest:
        raise Refusal("The factor cannot be above %(limit)s.", limit=largest)
    if unit and factor % unit:
        raise Refusal("The factor must be a multiple of %(unit)s.", unit=unit)
    return factor


def _options(rules: UncoveredRules) -> list[Option]:
    options = [
        Option(ChangeKind.DELETE.value, message("Delete a stock"), rules.clause, inputs=(STOCK_INPUT,)),
        Option(ChangeKind.ADD.value, message("Add a stock"), rules.clause, inputs=(STOCK_INPUT, *rules.factor_inputs)),
    ]
    if rules.factor_inputs:
        asked = (STOCK_INPUT, *rules.factor_inputs)
        options.append(Option(ChangeKind.FACTOR.value, message("Change a stock's factor"), rules.clause, inputs=asked))
    return options


def _apply(draft: Draft, rules: UncoveredRules, choices: list[Choice], day: date) -> None:
    holdings = draft.situation.holdings(day)
    reason = Reason(UNCOVERED, message("Decided by the index office for an event that no rule covers."), rules.clause)
    for choice in choices:
        kind, code = ChangeKind(choice.option), choice.values.get(STOCK_INPUT.name, "")
        _check_stock(draft, kind, code, day, is_held=code in holdings)
        previous = holdings.get(code)
        holding = None if kind == ChangeKind.DELETE else _holding(draft, rules, choice, previous or Holding(code))
        draft.changes.append(Change(day, code, kind, reason, holding, previous))
        draft.explain(code, *inputs.holding(draft.situation, code, day), chosen_date(day), _BY_THE_OFFICE)
        if kind == ChangeKind.FACTOR:
            draft.notice = rules.factor_notice
    if rules.size and any(change.kind == ChangeKind.ADD for change in draft.changes):
        _require_vacancy(draft, day, rules.size)


def _check_stock(draft: Draft, kind: ChangeKind, code: str, day: date, *, is_held: bool) -> None:
    if any(change.code == code for change in draft.changes):
        raise Refusal("%(code)s is already changed in this proposal. Remove that choice first.", code=code)
    if kind != ChangeKind.ADD and not is_held:
        raise Refusal("%(code)s is not a constituent on %(day)s.", code=code, day=day)
    if kind == ChangeKind.ADD and is_held:
        raise Refusal("%(code)s is already a constituent on %(day)s.", code=code, day=day)
    if kind == ChangeKind.ADD and not draft.situation.facts.is_listed(code, day):
        raise Refusal("%(code)s is not listed on %(day)s.", code=code, day=day)


def _holding(draft: Draft, rules: UncoveredRules, choice: Choice, holding: Holding) -> Holding:
    if FACTOR in rules.factor_inputs:
        holding = replace(holding, factor=checked_factor(draft, choice, rules.factor_unit, rules.largest_factor))
    if CAPPING_RATIO in rules.factor_inputs and choice.values.get(CAPPING_RATIO.name):
        if (ratio := draft.number(choice, CAPPING_RATIO)) > 1:
            raise Refusal("A capping ratio cannot be above 1.")
        holding = replace(holding, capping_ratio=ratio if ratio < 1 else None)
    return holding


def _require_vacancy(draft: Draft, day: date, size: Parameter[int]) -> None:
    """The draft's additions overfill the index neither on `day` nor once every decided change is in."""
    limit = draft.situation.edition(day)[size]
    after = draft.situation.membership.with_changes(draft.changes)
    if max(len(after.stated(day)), len(after.stated(date.max))) > limit:
        raise Refusal(
            "No stock can be added without a vacancy: the index holds at most %(size)s. Delete one first.", size=limit
        )


def _next_open_day(situation: Situation) -> date:
    known = max(situation.facts.prices.last_day or date.min, situation.membership.settled_through)
    return situation.calendar.next(known)
