"""An index as the public knows it: the one way by which public pages, files, feeds and the API read the desk.

It holds the published closes and decisions, and the facts that are public (`calculation.publicity`). An import-linter
contract keeps the modules that serve the public from reading the market's data or the proposals in any other way.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any, Self

from django.db.models import QuerySet
from django.utils.translation import get_language

from calculation.calendar import Calendar
from calculation.facts import Facts
from calculation.holdings import Change, Membership
from calculation.index import Index
from calculation.levels.gate.doubts import Check
from calculation.levels.inception import launched
from calculation.levels.next_open import NextOpen, next_open
from calculation.levels.sheet import Line, sheet
from calculation.parameters import Amendment, Edition, Parameter
from calculation.publicity import Publicity
from calculation.rulings import Ruling, standing_changes
from calculation.situation import Situation
from calculation.timing import Timing
from reviews.committee.scanning import scheduled_reviews
from reviews.core import clock
from reviews.indices.decisions import load_rulings
from reviews.indices.models import Decision
from reviews.indices.parameter_text import STANDINGS, percent_text, value_text
from reviews.indices.rulebook import Line as RuleLine
from reviews.indices.rulebook import timeline
from reviews.indices.situations import Pin, approved_editions, current_pin, load_amendments
from reviews.indices.takeovers import load_takeover
from reviews.levels import published
from reviews.levels.disclosures import with_disclosures
from reviews.levels.ledger import Ledger
from reviews.levels.models import DailyClose, Hold, LedgerEntry, LedgerLine, Misstatement
from reviews.market import models as market
from reviews.market.known import load_calendar, load_facts

__all__ = [
    "STANDINGS",
    "DailyClose",
    "LedgerEntry",
    "LedgerLine",
    "PublicView",
    "PublishedRuling",
    "RuleLine",
    "Schedule",
    "public_calendar",
]


@dataclass(frozen=True)
class PublishedRuling:
    """A decision, with its id and the moment of its notice."""

    decision: int
    published_at: datetime
    ruling: Ruling


@dataclass(frozen=True)
class Schedule:
    """The reviews as the calendar and the editions fixed them from `since`, which is `None` at the very start."""

    since: datetime | None
    reviews: list[Timing]


@dataclass(frozen=True)
class PublicView:
    """One index at the end of `day`, which is never later than today. Each part is read when it is first needed."""

    index: Index
    day: date

    @classmethod
    def of(cls, index: Index, day: date = date.max) -> Self:
        """A day still to come is seen as from today."""
        return cls(index, min(day, clock.today()))

    @cached_property
    def facts(self) -> Facts:
        """The public facts, with the prices of no unpublished close, and no jump in shares that awaits a release."""
        on_file = load_facts(self._pin.import_id)
        if close := self.vouched_for:
            on_file = _with_past_of(load_facts(close.import_id), on_file, close.date)
        jumps = frozenset(code for hold in self._holds if hold.check_failed == Check.QUANTITY for code in hold.codes)
        if jumps and (close := published.closes(self.index).last()):
            on_file = _with_shares_of(load_facts(close.import_id), on_file, close.date, jumps)
        coming = [
            (change, decision.published_at)
            for decision in self.decisions
            for change in decision.ruling.changes
            if change.date > self.day and change in self._decided
        ]
        public = _public_facts(on_file, self.publicity, self.day, self.last_close or date.min)
        return with_disclosures(public, on_file, coming)

    @cached_property
    def situation(self) -> Situation:
        """The index on those facts."""
        membership = self._starting_state().with_changes(self._decided)
        situation = self.index.situation(self.facts, membership, self.publicity.amendments)
        last_close = self.closes().values_list("date", flat=True).last()
        situation = replace(situation, as_announced_after=last_close or date.min)
        return published.with_arithmetic(self.index, launched(self.index, situation))

    @cached_property
    def publicity(self) -> Publicity:
        return Publicity(load_calendar(self._pin.import_id), load_amendments(self._pin))

    @cached_property
    def decisions(self) -> list[PublishedRuling]:
        """In the order of publication, with the changes that a correction has since voided."""
        out = Decision.objects.filter(pk__in=self._pin.decision_ids, published_at__date__lte=self.day)
        moments = dict(out.values_list("pk", "published_at"))
        rulings = load_rulings(self.index, moments)
        return [PublishedRuling(*moment, ruling) for moment, ruling in zip(moments.items(), rulings, strict=True)]

    @cached_property
    def vouched_for(self) -> DailyClose | None:
        """The last close, while a change to the data behind it waits for a release.

        That change is one person's word so far, so the view keeps the past as that close knew it.
        """
        is_restated = any(hold.check_failed.changes_the_past for hold in self._holds)
        return published.closes(self.index).last() if is_restated else None

    @cached_property
    def last_close(self) -> date | None:
        """The last day whose prices may be shown. Those of a close that is held may be wrong, and are not."""
        if published.last_closed(self.index):
            return self.closes().values_list("date", flat=True).last()
        priced = load_facts(self._pin.import_id).prices.through(self.day).last_day
        return priced and self.publicity.calendar.on_or_before(priced)

    def closes(self, first: date | None = None, last: date | None = None) -> QuerySet[DailyClose]:
        """Oldest first, both ends included."""
        return published.closes(self.index, first, min(last or self.day, self.day))

    def ledger(self) -> QuerySet[LedgerEntry]:
        """Latest first."""
        entries = LedgerEntry.objects.filter(index=self.index.slug, date__lte=self.day)
        return entries.select_related("correction__notice")

    def sheet(self, day: date) -> list[Line]:
        """The constituents on `day`, with prices and weights if its close is published."""
        if (outlook := published.outlook(self.index)) and outlook.closed_on == day <= self.day:
            return outlook.sheet
        close = self.closes(day, day).first()
        return sheet(self.index, self.situation, day, close.level if close else None)

    def next_open(self, close: DailyClose) -> NextOpen | None:
        if self.situation.membership.opening is None:
            return None
        return next_open(self.index, self.situation, close.date, self._right_divisor(close))

    def ledger_lines(self, opened: NextOpen) -> list[LedgerLine]:
        """What the ledger will say of that open."""
        return Ledger(self.index).lines(opened.adjustment)

    def names(self, code: str) -> tuple[str, str]:
        """The stock's English and Japanese names on the view's day."""
        return self.facts.names(code, self.day)

    def display_names(self, codes: Iterable[str]) -> dict[str, str]:
        """Each name in the active language, else in the other, for the `stock` tag."""
        step = -1 if get_language() == "ja" else 1
        return {code: next(filter(None, self.names(code)[::step]), "") for code in codes}

    def changes_to_come(self) -> list[Change]:
        """The announced changes that take effect after the view's day, by date and code."""
        membership = self._starting_state().with_changes(self._decided)
        later = (change for change in (*membership.changes, *membership.temporary) if change.date > self.day)
        return sorted(later, key=attrgetter("date", "code"))

    def next_review(self) -> Timing | None:
        """The first scheduled review whose last day to be announced has not passed."""
        rules = Situation(Facts(calendar=self.publicity.calendar), amendments=self.publicity.amendments)
        scheduled = scheduled_reviews(self.index, rules, range(self.day.year - 1, self.day.year + 2))
        return next((review for review in scheduled if review.announce_by >= self.day), None)

    def values_of(self, parameter: Parameter[Any], day: date, *, as_percent: bool = False) -> list[RuleLine]:
        """A parameter's dated values in words, with the one in force on `day` marked.

        Only editions that were approved by the view's day count, so one that is back-dated later does not rewrite
        the method that a notice links to.
        """
        return timeline(parameter, Edition(day, self._approved_by_then), percent_text if as_percent else value_text)

    def schedules(self, years: range) -> list[Schedule]:
        """The reviews with a base date in those years, again after each closure or edition. The last is in force."""
        closures = market.Closure.objects.values_list("imported_by", "retired_by")
        imports = market.Import.objects.filter(pk__in={pk for pair in closures for pk in pair if pk}).order_by("pk")
        steps: list[tuple[datetime, Calendar | Amendment]] = [
            *((moment, load_calendar(pk)) for pk, moment in imports.values_list("pk", "created_at")),
            *(
                (edition.approved_at, edition.amendment)
                for edition in approved_editions(self.index)
                if edition.approved_at
            ),
        ]
        rules = Situation(Facts())
        schedules = [Schedule(None, scheduled_reviews(self.index, rules, years))]
        for moment, step in sorted(steps, key=lambda dated: dated[0]):
            if isinstance(step, Calendar):
                rules = replace(rules, facts=Facts(calendar=step))
            else:
                rules = replace(rules, amendments=(*rules.amendments, step))
            schedules.append(Schedule(moment, scheduled_reviews(self.index, rules, years)))
        return schedules

    @cached_property
    def _holds(self) -> list[Hold]:
        return list(Hold.objects.standing().filter(index=self.index.slug))

    @cached_property
    def _pin(self) -> Pin:
        return current_pin(self.index)

    @cached_property
    def _approved_by_then(self) -> tuple[Amendment, ...]:
        editions = approved_editions(self.index).filter(approved_at__date__lte=self.day)
        return tuple(edition.amendment for edition in editions)

    @cached_property
    def _decided(self) -> list[Change]:
        return standing_changes(decision.ruling for decision in self.decisions)

    def _starting_state(self) -> Membership:
        """The starting state and each row of loaded history are facts with no day of announcement."""
        loaded = load_takeover(self.index, (self.vouched_for or self._pin).import_id)
        if loaded.opening and not self.publicity.is_public(clock.today(), loaded.opening.date):
            return Membership()
        history = tuple(change for change in loaded.changes if self.publicity.is_public(self.day, change.date))
        return replace(loaded, changes=history)

    def _right_divisor(self, close: DailyClose) -> Decimal:
        """The next day carries on from the corrected divisor if a level error was found before it closed."""
        as_published: Decimal = close.divisor
        if self.vouched_for and self.vouched_for.date == close.date:
            return as_published
        errors = Misstatement.objects.standing().filter(
            index=self.index.slug, enters_on=self.publicity.calendar.next(close.date)
        )
        right = [wrong.right for error in errors for wrong in error.closes if wrong.right.date == close.date]
        return right[-1].divisor if right else as_published


def public_calendar() -> Calendar:
    """The exchange's business days, which are no secret."""
    return load_calendar()


@lru_cache(maxsize=4)
def _public_facts(facts: Facts, publicity: Publicity, day: date, last_close: date) -> Facts:
    public = publicity.facts_on(day, facts)
    return replace(public, prices=public.prices.through(last_close))


@lru_cache(maxsize=2)
def _with_shares_of(earlier: Facts, now: Facts, last: date, codes: frozenset[str]) -> Facts:
    """The facts as they stand, but for the shares of `codes`, which stay what they were earlier on `last`."""
    vouched = (row for row in earlier.shares if row.code in codes and row.date <= last)
    return replace(now, shares=(*vouched, *(row for row in now.shares if row.code not in codes)))


@lru_cache(maxsize=2)
def _with_past_of(earlier: Facts, now: Facts, last: date) -> Facts:
    """The facts dated up to `last` as they stood earlier, and the later ones as they stand."""

    def spliced(table: str, dated: Callable[[Any], date] = attrgetter("date")) -> tuple[Any, ...]:
        past = (row for row in getattr(earlier, table) if dated(row) <= last)
        return (*past, *(row for row in getattr(now, table) if dated(row) > last))

    return Facts(
        classifications=spliced("classifications"),
        shares=spliced("shares"),
        designations=spliced("designations", attrgetter("designated_on")),
        actions=spliced("actions"),
        dividends=spliced("dividends", lambda dividend: dividend.ex_date or dividend.record_date),
        prices=earlier.prices,
        calendar=now.calendar,
    )
