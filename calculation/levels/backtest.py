"""The index as it would have run had every change that the rules propose been approved."""

from dataclasses import dataclass
from datetime import date

from calculation.events.backtest import changes_by_rule, official_until
from calculation.holdings import Change, ChangeKind, Opening
from calculation.index import Index
from calculation.levels.calculator import Calculator, Close, opening_of
from calculation.levels.holds import no_prices
from calculation.levels.inception import inception_date, launched, selected_by_rule
from calculation.messages import Message, Refusal, message
from calculation.situation import Situation


@dataclass(frozen=True)
class Backtest:
    index: Index
    start: Situation
    shown_from: date
    decided_until: date
    last: date
    changes: tuple[Change, ...]

    @property
    def listed_changes(self) -> list[Change]:
        listed = (each for each in self.changes if each.date >= self.shown_from and _moves_the_index(each))
        return sorted(listed, key=lambda each: (each.date, each.code))

    @property
    def caveat(self) -> Message | None:
        """What to know about changes that lie past the prices."""
        last_priced = self.start.facts.prices.last_day
        if last_priced and any(each.date > last_priced for each in self.listed_changes):
            return message(
                "The prices end on %(day)s, so the changes after it may still turn out otherwise.", day=last_priced
            )
        return None

    def stop(self, closes: list[Close]) -> Message | None:
        """Why `closes` end early, if they do."""
        day = self.start.calendar.next(closes[-1].date) if closes else self.last
        return no_prices(day).cause if day <= self.last else None

    def closes(self) -> list[Close]:
        """They stop before a business day without prices. Up to `decided_until` the official state counts as it is."""
        calculator = Calculator(self.index, self.start.with_changes(self.changes))
        closes = [calculator.latest]
        while calculator.day <= self.last and (calculator.has_prices or calculator.day <= self.decided_until):
            closes.append(calculator.close())
        return [each for each in closes if self.shown_from <= each.date <= self.last]


def backtest(index: Index, official: Situation, first: date | None = None, last: date | None = None) -> Backtest:
    """From the official state at the close of `first`, or from the inception where there is none by then."""
    last = last or official.facts.prices.last_day
    if last is None:
        raise Refusal("There are no prices yet. Load some first.")
    start, decided_until = _starting_state(index, launched(index, official), first)
    shown_from = official.calendar.on_or_before(max(first or decided_until, decided_until))
    if last < shown_from:
        raise Refusal(
            "The back-test would end on %(last)s, before its start on %(first)s.", last=last, first=shown_from
        )
    changes = tuple(changes_by_rule(index, start, decided_until, last))
    return Backtest(index, start, shown_from, decided_until, last, changes)


def _starting_state(index: Index, official: Situation, first: date | None) -> tuple[Situation, date]:
    opening, inception = official.membership.opening, inception_date(index, official)
    if opening and (first is None or opening.date <= first):
        if inception and not official.holdings(opening.date):
            return selected_by_rule(index, official, opening), opening.date
        return official_until(official, first or opening.date), first or opening.date
    if inception:
        return selected_by_rule(index, official, Opening(inception)), inception
    day = opening_of(index, official).date
    raise Refusal("A back-test of %(index)s cannot start before its opening, %(day)s.", index=index.name, day=day)


def _moves_the_index(change: Change) -> bool:
    """A review may restate a holding only to record the criterion that chose it."""
    if change.kind != ChangeKind.FACTOR or not (change.holding and change.previous):
        return True
    new, old = change.holding, change.previous
    return (new.factor, new.capping_ratio) != (old.factor, old.capping_ratio)
