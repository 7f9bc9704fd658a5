"""An outcome in the making, and the staff's choices that shape it."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from calculation.choices import DATE, Choice, Input, Option, move_date
from calculation.holdings import Change, ChangeKind
from calculation.messages import Message, Refusal, message
from calculation.notice_periods import ADVISED_NOTICE, OTHER_NOTICE
from calculation.outcome import Caution, Outcome
from calculation.parameters import Parameter
from calculation.reviewing.discretion import effective_day_of, number_of
from calculation.situation import Situation
from calculation.tables import Table
from calculation.timing import Timing
from calculation.working.lines import Line, Working

__all__ = ["DATE", "Draft", "move_date", "timing_of"]


def timing_of(situation: Situation, day: date, notice: Parameter[int] = OTHER_NOTICE) -> Timing:
    """A change with no notice period of its own also draws a warning when its notice is short."""
    edition = situation.edition(day)
    advised = edition[ADVISED_NOTICE] if notice is OTHER_NOTICE else 0
    days = edition[notice]
    return Timing.with_notice(situation.calendar, day, days, advised=advised if advised > days else None)


class Draft:
    """A rule reads a choice by offering its option, so no choice can act that the outcome does not show."""

    def __init__(self, situation: Situation, choices: Sequence[Choice], *, consults_committee: bool) -> None:
        self.situation = situation
        self.changes: list[Change] = []
        self.tables: list[Table] = []
        self.notice = OTHER_NOTICE
        self._choices = choices
        self._consults_committee = consults_committee
        self._cautions: dict[str, Caution] = {}
        self._options: dict[tuple[str, str], Option] = {}
        self._workings: dict[str, list[Line]] = {}

    def offer_many(self, *options: Option) -> list[Choice]:
        """Offer options that can be taken again and again, and return their uses in the order made."""
        offered = {(option.key, option.code): option for option in options}
        self._options |= offered
        return [choice for choice in self._choices if (choice.option, choice.code) in offered]

    def offer(self, option: Option) -> Choice | None:
        """Offer an option, and return its latest use."""
        return next(reversed(self.offer_many(option)), None)

    def offer_date(self, option: Option) -> date | None:
        choice = self.offer(option)
        return self.day(choice) if choice else None

    def offer_start(self, option: Option) -> date | None:
        """Offer an option that starts a change on a date. Once started, it can be moved like any other."""
        if self.offer(option) is None:
            return None
        return self.day(self.offer_many(option, move_date(option.clause))[-1])

    def explain(self, code: str, *lines: Line) -> None:
        """Add to the working of the stock's changes."""
        self._workings.setdefault(code, []).extend(lines)

    def warn(self, key: str, text: Message, *codes: str) -> None:
        key = ":".join((key, *codes))
        self._cautions[key] = Caution(key, text, codes)

    def warn_if_provisional(self, base_date: date) -> None:
        if (self.situation.facts.prices.last_day or date.min) < base_date:
            text = message("The prices of %(day)s are not in yet, so the result may still change.", day=base_date)
            self.warn("provisional", text)

    def day(self, choice: Choice) -> date:
        return effective_day_of(self.situation, choice)

    def number(self, choice: Choice, wanted: Input) -> Decimal:
        if (number := number_of(choice, wanted.name)) <= 0:
            raise Refusal("Enter a number above zero for “%(label)s”.", label=wanted.label)
        return number

    def finish(self, title: Message, day: date) -> Outcome:
        """`day` stands for the effective date while there are no changes."""
        for choice in self._choices:
            if (choice.option, choice.code) not in self._options:
                raise Refusal("The choice “%(option)s” does not apply to this event. Remove it.", option=choice.option)
        first = min((change.date for change in self.changes), default=day)
        return Outcome(
            title,
            timing_of(self.situation, first, self.notice),
            tuple(change.with_places(self.situation.factor_places) for change in self.changes),
            tuple(self._cautions.values()),
            tuple(self._options.values()),
            tuple(self.tables),
            needs_committee=self._consults_committee and any(map(_changes_the_constituents, self.changes)),
            workings=tuple(Working.of(code, lines) for code, lines in self._workings.items()),
        )


def _changes_the_constituents(change: Change) -> bool:
    return change.kind != ChangeKind.FACTOR and not change.spin_off
