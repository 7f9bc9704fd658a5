"""What must always be true of a `Life`, judged from the outside: by its notices, its closes and a visitor's pages."""

import csv
from collections import Counter
from datetime import date
from decimal import Decimal

from django.core.cache import cache
from django.test import Client

from calculation.levels.positions import at_close
from calculation.registry import INDICES
from reviews.announcements.models import Notice
from reviews.committee import workflow
from reviews.committee.models import Proposal
from reviews.committee.workflow import Step
from reviews.core import clock
from reviews.levels import official, published
from reviews.levels.models import Hold
from tests.life.market import SIZE
from tests.life.stories import CALENDAR
from tests.support.public import answer, public_addresses
from tests.support.week import ALL, DIVIDEND, EX_FINANCIALS, NIKKEI, TOP10

COUNTS = {NIKKEI: range(SIZE, SIZE + 1), TOP10: range(9, 11), DIVIDEND: range(3, 20), EX_FINANCIALS: range(1, 100)}
ALERT_DELAYS = {NIKKEI: 5, TOP10: 5, DIVIDEND: 4, EX_FINANCIALS: 4}
ROUNDING, MATERIAL = Decimal("0.00002"), Decimal("0.01")


class Auditor:
    """Follows one life, and looks at each close once, in the step that published it."""

    def __init__(self, life):
        self.life = life
        self.closes = {index: life.levels(index) for index in ALL}
        self.opening = date.fromisoformat(min(self.closes[NIKKEI]))
        self.starting_lists = {
            index: _held(index, official.level_situation(INDICES[index]), self.opening) for index in ALL
        }
        self.right_levels = {index: life.last(index)[1] for index in ALL}
        self.notices = {}
        self.seen = Counter()

    def audit(self):
        self.audit_closes()
        assert not self.life.notices_corrected_at_once, "A notice was corrected at once"
        self._overdue_things_have_a_way_forward()

    def audit_closes(self):
        self._read_new_notices()
        for index in ALL:
            closes, known = self.life.levels(index), self.closes[index]
            assert closes.items() >= known.items(), f"A published close of {index} has changed"
            if new_days := sorted(closes.keys() - known.keys()):
                self._audit_new_closes(index, {date.fromisoformat(day): closes[day] for day in new_days})

    def _audit_new_closes(self, index, levels):
        situation, known = official.level_situation(INDICES[index]), self.closes[index]
        releases = list(Hold.objects.released().filter(index=index).values_list("date", "released_by", "requested_by"))
        was_waived = any(self.life.approver.pk in people for _, *people in releases)
        seen_by_another = {day for day, *people in releases if set(people) - {None, self.life.staff.pk}}
        watched = Proposal.objects.filter(index=index, state=Proposal.State.WATCHING, key__contains="alert")
        undecided = {key.removeprefix("watch:").split("-")[0] for key in watched.values_list("key", flat=True)}
        for day, level in levels.items():
            if not was_waived:
                self._holds_what_was_announced(index, day, situation)
                self._holds_what_the_facts_allow(index, day, situation, undecided)
            self._moves_only_with_the_market(index, day, level, known[max(known)], day in seen_by_another)
            known[str(day)] = level
            self.seen["closes"] += 1

    def _holds_what_was_announced(self, index, day, situation):
        held, announced = _held(index, situation, day), dict(self.starting_lists[index])
        since = dict.fromkeys(announced, self.opening)
        for change in self._standing_changes(index):
            stock = change["code"]
            if change["date"] > day:
                break
            if change["change"] == "delete":
                announced.pop(stock, None)
            elif change["change"] == "add" or stock in announced:
                announced[stock], since[stock] = _factors(change), change["date"]
        if index == TOP10:
            splits = {stock: situation.facts.split_ratio(stock, since[stock], day) for stock in announced}
            announced = {stock: (factor * splits[stock], ratio) for stock, (factor, ratio) in announced.items()}
        differing = set(held.items()) ^ set(announced.items())
        assert not differing, f"{index} closed on {day} otherwise than its notices say: {sorted(differing, key=str)}"

    def _holds_what_the_facts_allow(self, index, day, situation, undecided):
        """The right number of stocks, and none that should have left, unless a notice gives it a later date.

        No rule removes a stock for what befell it before it joined. Those stocks are `undecided`, for staff.
        """
        members = situation.holdings(day)
        assert len(members) in COUNTS[index], f"{index} closed on {day} with {len(members)} constituents"
        leaving = {row["code"] for row in self._standing_changes(index) if row["date"] > day}
        for story in (report.filed for report in self.life.reports if report.filed):
            delay = {"alert": ALERT_DELAYS[index], "delisting": 0, "merger": 0, "share_transfer": 2}.get(story.kind)
            if delay is not None and CALENDAR.after(story.day, delay) <= day and story.code in members:
                assert story.code in leaving | undecided, f"{index} held {story.code} on {day} after its {story.kind}"

    def _moves_only_with_the_market(self, index, day, level, level_before, was_seen):
        """A suspended stock stays at its last price, so on a day that moves the market the index may lag it."""
        market = self.life.market_moves[day]
        tolerance = MATERIAL if self.life.was_misinformed else ROUNDING
        low, high = min(1, market) - tolerance, max(1, market) + tolerance
        is_plausible = any(low <= level / before <= high for before in (level_before, self.right_levels[index]))
        assert is_plausible or (was_seen and self.life.was_misinformed), (
            f"{index} went from {level_before} to {level} on {day}, when the market moved by {market}"
        )
        self.right_levels[index] *= market

    def _overdue_things_have_a_way_forward(self):
        for proposal in self.life.proposals():
            if proposal.effective_date <= clock.today():
                steps = (Step.CALCULATE, Step.UNDO_OVERRIDE) if proposal.state == "due" else (Step.OVERRIDE,)
                assert any(workflow.may_take(step, self.life.staff, proposal) for step in steps), f"{proposal} is stuck"

    def _read_new_notices(self):
        for notice in Notice.objects.exclude(pk__in=self.notices).order_by("id"):
            lines = bytes(notice.files.get(language="en", format="csv").content).decode("utf-8-sig").splitlines()
            rows = [row for row in csv.DictReader(lines) if row.get("change")]
            changes = [row | {"date": date.fromisoformat(row["date"])} for row in rows]
            assert all(change["date"] > notice.published_on for change in changes), f"{notice.title} came too late"
            for corrected in self._corrected_by(notice):
                index, standing = self.notices[corrected]
                self.notices[corrected] = index, [row for row in standing if row["date"] <= notice.published_on]
            self.notices[notice.pk] = notice.index, changes
            self.seen["notices"] += 1
            self.seen["corrections"] += notice.kind == Notice.Kind.CORRECTION

    def _corrected_by(self, notice):
        earlier = (proposal for row in notice.publications.all() for proposal in row.proposal.lineage[:-1])
        return {proposal.publication.notice_id for proposal in earlier}

    def _standing_changes(self, index):
        changes = (change for of_index, rows in self.notices.values() if of_index == index for change in rows)
        return sorted(changes, key=lambda change: change["date"])


def _held(index, situation, day):
    positions = at_close(INDICES[index], situation, day)
    return {position.code: (position.holding.factor, position.holding.capping_ratio) for position in positions}


def _factors(change):
    return Decimal(change["factor"] or 1), Decimal(change["capping_ratio"]) if change["capping_ratio"] else None


def visitors_view(index, sample):
    """One twelfth of what a visitor can fetch about an index, for yesterday and for a day weeks ahead."""
    today, visitor = clock.today(), Client()
    cache.clear()
    addresses = public_addresses([CALENDAR.previous(today), CALENDAR.after(today, 25)], [index])
    about_it = [address for address in addresses if index in address or "calendar" in address]
    return {address: answer(visitor, address) for address in about_it[sample::12]}


def differs_from_back_test(life, index):
    """The closes on which the office and the back-test disagree."""
    by_rule = {close.date: close.reading for close in life.backtest(index).closes()}
    return [
        (close.date, close.level, by_rule[close.date].level)
        for close in published.figures(INDICES[index])
        if (close.level, close.divisor) != (by_rule[close.date].level, by_rule[close.date].divisor)
    ]
