"""A review run again on assumptions: other prices, other parameters, further choices."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import Any

from calculation.choices import Choice
from calculation.facts import Facts
from calculation.messages import Message, Refusal
from calculation.outcome import Outcome
from calculation.parameters import Amendment, Parameter
from calculation.reviewing.discretion import require_stock
from calculation.reviewing.rules import ReviewRules
from calculation.situation import Situation


class Subject(StrEnum):
    PRICE = "price"
    PARAMETER = "parameter"
    OPTION = "option"
    UNDO = "undo"


@dataclass(frozen=True)
class Assumption:
    """`key` is a stock's code, a parameter's key, an option's key, or the position of the override to undo.

    A price or a parameter has the one `value`. `code` is the stock of an option that is offered for one stock.
    """

    subject: Subject
    key: str
    values: dict[str, str]
    description: Message
    code: str = ""

    def displaces(self, other: "Assumption") -> bool:
        """A later assumption about the same thing wins. Overrides of one stock add up, as staff's do."""
        if self.code or other.code:
            return self == other
        mine, theirs = ((each.subject, each.key, each.values.get("stock")) for each in (self, other))
        return mine == theirs


@dataclass(frozen=True)
class Supposed:
    """`set_aside` holds the staff's choices that no longer fit."""

    outcome: Outcome
    set_aside: tuple[Choice, ...] = ()


@dataclass(frozen=True, eq=False)
class _Repriced(Facts):
    supposed: Mapping[tuple[str, date], Fraction] = field(default_factory=dict)

    def price(self, code: str, day: date) -> Fraction | None:
        return self.supposed.get((code, day)) or super().price(code, day)


def variable_parameters(rules: ReviewRules) -> dict[str, Parameter[Any]]:
    """The numbers of the procedure. The timetable is no part of a what-if."""
    numeric = (each for each in rules.parameters if each.kind in {int, Decimal})
    return {each.key: each for each in numeric if each not in rules.timetable.parameters}


def suppose(
    rules: ReviewRules,
    situation: Situation,
    base_date: date,
    choices: Sequence[Choice],
    assumptions: Sequence[Assumption],
) -> Supposed:
    """The review under the assumptions. `choices` are the official run's overrides.

    1. Put in the prices, the parameters and the overrides of the review as a whole.
    2. Keep each official override that is not undone, for as long as it fits.
    3. Apply the overrides of single stocks last, because they answer the candidates that the rest produced.
    """
    situation = _amended(rules, _repriced(situation, base_date, assumptions), base_date, assumptions)
    further = [Choice(each.key, each.code, each.values) for each in assumptions if each.subject == Subject.OPTION]
    general = [choice for choice in further if not choice.code]
    undone = {int(each.key) for each in assumptions if each.subject == Subject.UNDO}
    review = rules.in_hindsight if situation.today else rules.review
    outcome, kept, set_aside = review(situation, base_date, general), list[Choice](), list[Choice]()
    for choice in (choice for position, choice in enumerate(choices) if position not in undone):
        try:
            outcome = review(situation, base_date, [*kept, choice, *general])
        except Refusal:
            set_aside.append(choice)
        else:
            kept.append(choice)
    if further != general:
        outcome = review(situation, base_date, [*kept, *further])
    return Supposed(outcome, tuple(set_aside))


def _repriced(situation: Situation, day: date, assumptions: Sequence[Assumption]) -> Situation:
    facts = situation.facts
    prices = {
        (require_stock(facts, each.key, day), day): Fraction(each.values["value"])
        for each in assumptions
        if each.subject == Subject.PRICE
    }
    known = {each.name: getattr(facts, each.name) for each in fields(facts)}
    return replace(situation, facts=_Repriced(**known, supposed=prices)) if prices else situation


def _amended(rules: ReviewRules, situation: Situation, base_date: date, assumptions: Sequence[Assumption]) -> Situation:
    values = {each.key: each.values["value"] for each in assumptions if each.subject == Subject.PARAMETER}
    for key, value in values.items():
        variable_parameters(rules)[key].parse(value)
    amendment = Amendment(rules.timing_of(situation, base_date).effective_date, values)
    return replace(situation, amendments=(*situation.amendments, amendment))
