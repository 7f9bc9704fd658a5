"""A proposal's outcome, from the rule that it falls under. The desk and the evidence archive both ask here."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial

from calculation.calendar import DAY
from calculation.choices import DATE, MOVE_DATE, Choice
from calculation.corrections import Published, last_word
from calculation.holdings import ChangeKind
from calculation.index import Index
from calculation.messages import Refusal
from calculation.outcome import Outcome
from calculation.reviewing.rules import ReviewRules
from calculation.situation import Situation


def review_rules(index: Index) -> ReviewRules:
    if index.reviews is None:
        raise Refusal("%(index)s has no periodic review: its members follow the facts.", index=index.name)
    return index.reviews


def review_outcome(
    index: Index, situation: Situation, base_date: date, choices: Sequence[Choice], published: Published | None = None
) -> Outcome:
    """A proposal reads every corporate action on file, as its recheck will, so that its notice needs no correction.

    A situation without `today` is no live proposal's, and sees only the actions announced by the base date.
    """
    rules = review_rules(index)
    if published is None:
        return (rules.in_hindsight if situation.today else rules.review)(situation, base_date, choices)
    outcome = rules.in_hindsight(situation, base_date, choices)
    added = [choice for choice in choices if choice not in published.choices]
    return replace(outcome, timing=rules.correction_timing(situation, outcome.timing, added))


def event_outcome(
    index: Index, situation: Situation, key: str, choices: Sequence[Choice], published: Published | None = None
) -> Outcome | None:
    """`None` when the event's cause has gone.

    A removal that is in effect is worked out for the day on which it happened, whatever its cause's date is now.
    Another day could have another replacement.
    """
    if published is None or situation.today is None:
        return index.events.resolve(situation, key, choices)
    reconsider = partial(
        index.events.reconsider, before_effect(situation, published), key, last_word(published.changes)
    )
    outcome = reconsider(choices)
    if outcome and (day := _redated_removal(published, outcome)):
        # A successor cannot join before it lists, so the rule may refuse that day.
        with suppress(Refusal):
            return reconsider((*choices, Choice(MOVE_DATE, values={DATE.name: str(day)})))
    return outcome


def before_effect(situation: Situation, published: Published) -> Situation:
    """A notice is judged as on the eve of its first change, or of its correction: not by what has happened since."""
    first = min([published.when_raised.open_from, *(change.date for change in published.changes)])
    return replace(situation, today=min(first - DAY, situation.today or date.max))


def _redated_removal(published: Published, outcome: Outcome) -> date | None:
    """The day on which the notice's one deletion took effect, if the rule now gives it another."""
    announced, wanted = (
        [change for change in changes if change.kind == ChangeKind.DELETE and not change.spin_off]
        for changes in (last_word(published.changes), outcome.changes)
    )
    match announced, wanted:
        case [done], [due] if done.code == due.code and due.date != done.date < published.when_raised.open_from:
            return done.date
    return None
