"""The made-up office, living through days on which facts, prices and people are all unreliable."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.committee.gathering import precedence
from reviews.committee.models import Proposal
from reviews.committee.revising import recalculate
from reviews.committee.services import approving, preparing, publishing, starting
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.indices.editions import approve_edition, enter_edition
from reviews.levels import holds
from reviews.levels.models import Hold
from reviews.market.importing import entries
from reviews.market.importing.tables import ACTIONS, CLASSIFICATIONS, DESIGNATIONS, DIVIDENDS, SHARES
from reviews.market.known import load_facts
from tests.life.market import BANKS, BASE_DATES, HEAVY, SEASONS, SMALL_225, first_prices, price_row, starting_tables
from tests.life.stories import CALENDAR, ENDINGS, Story
from tests.support.desk import Office
from tests.support.week import ALL, NIKKEI, Week

TABLES = {
    "actions": (ACTIONS, ("code", "action", "date")),
    "designations": (DESIGNATIONS, ("code", "designation", "designated_on")),
    "securities": (CLASSIFICATIONS, ("code", "date")),
    "shares": (SHARES, ("code", "date")),
    "dividends": (DIVIDENDS, ("code", "record_date")),
}
TWIN_SECTORS = ("market", "nikkei_industry", "tse_sector", "topix")


@dataclass
class Report:
    """What is true, and what is on file. A false report has no `truth`, and a late one nothing `filed` yet."""

    truth: Story | None
    filed: Story | None = None

    @property
    def is_right(self):
        return self.truth == self.filed


class Life(Week):
    """Whatever the stories, every price moves only with the whole market, by `market_moves[day]`.

    So the right level of each index is known without calculating it.
    """

    def __init__(self, cast, time_machine, season):
        Office.__init__(self, cast)
        self.cast, self.time_machine = cast, time_machine
        self.colleague = User.objects.create(username="colleague", email="colleague@example.com")
        self.colleague.set_roles([Role.STAFF])
        self.reports, self.market_moves, self.days_lived = [], {}, 0
        self.was_misinformed, self.last_refusal = False, None
        self.notices_corrected_at_once = []
        self.auditor = None
        self._owed_prices = []
        self._take_over(*SEASONS[season])

    def work(self):
        super().work()
        if self.auditor:
            self.auditor.audit_closes()

    def _take_over(self, opening, first_morning):
        self.at(f"{first_morning} 10:00")
        edition = enter_edition(self.cast["administrator"], INDICES[NIKKEI], date(2025, 1, 6), SMALL_225, "A test")
        approve_edition(self.approver, edition)
        self.price, self.last_price = first_prices(), {}
        since_opening = CALENDAR.business_days(CALENDAR.previous(opening), CALENDAR.previous(first_morning))
        days = sorted({*since_opening, *(day for day in BASE_DATES if day < opening)})
        self.tell(**starting_tables(opening), prices=[row for day in days for row in self.rows(day)])

    def rows(self, on, only=None, times=1):
        traded = self.price.keys() & (only or self.price)
        return [price_row(on, stock, round(self.price[stock] * times, 4)) for stock in sorted(traded)]

    # Prices

    def live_a_day(self, delivery="whole", market_move=1):
        """The rest of today, with its prices delivered in that way, and the next morning until 10:00."""
        self._trade(delivery, market_move)
        self.work()

    def live_days(self, count, when_late=None, market_move=1, *, in_one_file=False):
        """With `when_late`, staff publish what falls due. Prices `in_one_file` wait until staff are next needed."""
        for remaining in reversed(range(count)):
            if when_late and self._needs_staff(clock.today()):
                self.work()
                self.publish_what_is_due(when_late)
            can_wait = in_one_file and remaining and not self._needs_staff(CALENDAR.next(clock.today()))
            self._trade("with the next day's" if can_wait else "whole", market_move)
            market_move = 1
        self.work()

    def _needs_staff(self, day):
        """Whether a proposal is due, or may be opened: an alert and a base date are known only on their day."""
        alerts = {report.filed.day for report in self.reports if report.filed and report.filed.kind == "alert"}
        is_month_end = CALENDAR.next(day).month != day.month
        return day in alerts or is_month_end or Proposal.objects.with_deadline().filter(announce_by__lte=day).exists()

    def _trade(self, delivery, market_move):
        today = clock.today()
        self.market_moves[today] = market_move = Decimal(market_move)
        for story in self.truths():
            story.move_prices(today, self.price, self.last_price)
        self.price = {stock: round(price * market_move, 4) for stock, price in self.price.items()}
        final = self.rows(today)
        if delivery == "before the close":
            self.at(f"{today} 11:00")
            self.tell(prices=self.rows(today, times=Decimal("0.97")))
        self.at(f"{today} 16:00")
        if delivery == "in parts":
            self.tell(prices=final[:-20] if today.day % 2 else final[:1] + final[3:])
        if delivery == "with a typo":
            self.was_misinformed = True
            typos = self.rows(today, {HEAVY, BANKS[0]}, times=Decimal("1.15"))
            self.tell(prices=[*typos, *(row for row in final if row["code"] not in {HEAVY, BANKS[0]})])
        self._owed_prices += final
        if delivery != "with the next day's":
            self.tell(prices=self._owed_prices)
            self._owed_prices = []
        self.at(f"{CALENDAR.next(today)} 10:00")
        self.days_lived += 1

    # Facts

    def truths(self):
        return [report.truth for report in self.reports if report.truth]

    def new_story(self, kind, stock, days_ahead, survivor, *, announced_in=0):
        """A story, or `None` if it could not happen beside those already told."""
        today, facts = clock.today(), load_facts()
        day = CALENDAR.after(today, days_ahead)
        told = [story for report in self.reports for story in (report.truth, report.filed) if story]
        ended = {story.code for story in told if story.kind in ENDINGS}
        own = [story for story in told if stock in (story.code, story.other)]
        is_crowded = any(abs((story.day - day).days) < 7 or story.kind == kind for story in own)
        would_end_early = kind in ENDINGS and any(story.day >= day for story in own)
        if stock in ended or is_crowded or would_end_early or (kind == "merger" and survivor in {stock, *ended}):
            return None
        other = {"merger": survivor}.get(kind, str(9001 + len(self.reports)))
        profile = {name: getattr(facts.profile(stock, today), name) for name in TWIN_SECTORS}
        shares = facts.share_count(stock, day) * (Decimal("1.02") if kind == "new_shares" else 1)
        announced_on = min(day, CALENDAR.after(today, announced_in))
        return Story(kind, stock, day, announced_on, other, profile, self.price[stock], int(shares))

    def hear(self, story, reported="rightly"):
        report = Report(None if reported == "falsely" else story)
        self.reports.append(report)
        versions = {
            "late": None,
            "with a wrong date": replace(story, day=CALENDAR.after(story.day, 2)),
            "with a wrong figure": replace(story, scale=Decimal(2)),
        }
        self.file(report, versions.get(reported, story))

    def file(self, report, story, *, afresh=False):
        """Put `story` on file in place of the report's last version: by correcting it, or by entering it `afresh`."""
        if afresh and report.filed:
            self.file(report, None)
        old, new = (version.rows() if version else {} for version in (report.filed, story))
        if not old:
            self.load(**{name: [row] for name, row in new.items()})
        for name, row in reversed(old.items()):
            table, key = TABLES[name]
            fact = table.model.objects.known_at().get(**{column: row[column] for column in key})
            if not new:
                entries.cancel(self.staff, table, fact, "Called off")
            elif new[name] != row:
                kept = {column: value for column, value in fact.values.items() if column != "ref"}
                entries.correct(self.staff, table, fact, kept | new[name], "Corrected")
        report.filed = story
        self.was_misinformed |= not report.is_right
        self.work()

    def set_right(self, report, *, afresh=False):
        self.file(report, report.truth, afresh=afresh)

    def change_plans(self, report, days_later):
        """The company postpones what has not happened yet, or with `None` calls it off."""
        report.truth = days_later and replace(report.truth, day=CALENDAR.after(report.truth.day, days_later))
        self.set_right(report)

    def wrong_reports(self):
        return [report for report in self.reports if not report.is_right]

    def plans(self):
        """The reports whose story is still to come, and is its stock's only one."""
        codes = [story.code for story in self.truths()]
        return [
            report
            for report in self.reports
            if report.truth and report.truth.day > clock.today() and codes.count(report.truth.code) == 1
        ]

    # People

    def proposals(self):
        """Those that must be published, in the order in which they build on each other."""
        return sorted(Proposal.objects.with_deadline(), key=precedence)

    def try_publishing(self, proposal, when_late="move the date"):
        """Take the proposal as far as the desk allows today. Says whether it was published."""
        try:
            self._prepare(proposal, when_late)
            if proposal.state != Proposal.State.APPROVED:
                self.approve(proposal)
            publishing.publish(self.staff, {proposal: proposal.revision_number})
        except Refusal as refusal:
            self.last_refusal = refusal
            self.work()
            return False
        self.work()
        if proposal.corrections.filter(is_optional=False).exists():
            self.notices_corrected_at_once.append(proposal)
        return True

    def try_approving(self, proposal):
        with suppress(Refusal):
            self._prepare(proposal, "move the date")
            self.approve(proposal)
        self.work()

    def _prepare(self, proposal, when_late):
        today = clock.today()
        proposal.refresh_from_db()
        if proposal.state == Proposal.State.DUE:
            recalculate(proposal.pk, self.staff)
            proposal.refresh_from_db()
        if proposal.state == Proposal.State.BLOCKED and proposal.choices:
            preparing.undo_choice(self.staff, proposal, proposal.revision_number, digest(proposal.choices[-1]))
            proposal.refresh_from_db()
        if today <= proposal.announce_by:
            return
        if when_late == "ask for an exception" and today < proposal.effective_date:
            approving.request_exception(self.staff, proposal, proposal.revision_number, today, "Learned of it late")
            self.make_ready(proposal)
            approving.consent_to_exception(self.approver, proposal, proposal.revision_number, today)
        else:
            self.choose(proposal, "move_date", date=CALENDAR.after(today, proposal.timing.notice_days))
            self.work()
            proposal.refresh_from_db()

    def publish_what_is_due(self, when_late="move the date"):
        """Publish each proposal on its last permitted day, with any that it builds on."""
        for _ in range(20):
            proposals = self.proposals()
            due = [proposal for proposal in proposals if proposal.announce_by <= clock.today()]
            if not due:
                return
            if not any(self.try_publishing(proposal, when_late) for proposal in due):
                earlier = [p for p in proposals if p not in due and p.index in {proposal.index for proposal in due}]
                if not any(self.try_publishing(proposal, when_late) for proposal in earlier):
                    return

    def catch_up(self):
        """Put the facts right, publish what is late, and release what is still held once its notice is in effect."""
        for report in self.wrong_reports():
            self.set_right(report)
        for _ in range(25):
            self.live_days(1, "move the date")
            self._load_what_is_missing()
            late = [proposal for proposal in self.proposals() if proposal.announce_by < clock.today()]
            while not late and self._release_all():
                continue
            if not late and not any(map(self.holds, ALL)) and self._is_settled():
                return
        raise AssertionError(f"The office cannot catch up with {[str(p) for p in late]}: {self.last_refusal}")

    def _load_what_is_missing(self):
        """A notice can add a company that never came to exist. Its hold asks for a price and a share count."""
        for hold in Hold.objects.standing().filter(is_fatal=True):
            stock, eve = hold.cause.values["code"], CALENDAR.previous(hold.date)
            shares = [{"date": eve, "code": stock, "shares": 1}] if "share count" in hold.cause.text else []
            self.tell(shares=shares, prices=[] if shares else [price_row(eve, stock, 1)])

    def _release_all(self):
        """Says whether that ended a hold. The approver is asked only for what staff cannot release."""
        for people in [(self.staff, self.colleague), (self.staff, self.approver)]:
            standing = [self.holds(index) for index in ALL]
            self.release_holds(*people)
            if [self.holds(index) for index in ALL] != standing:
                return True
        return False

    def _is_settled(self):
        corrections = Proposal.objects.filter(state=Proposal.State.PUBLISHED).exclude(corrects=None)
        return not corrections.exists() and not any(proposal.corrects_id for proposal in self.proposals())

    def withdraw_alone(self, proposal):
        with suppress(Refusal):
            starting.withdraw(self.staff, proposal, proposal.revision_number, "Not wanted")
        self.work()

    def release_holds(self, *people):
        """Each person tries to release each hold. `self.staff` loaded all the data."""
        for index in ALL:
            for person in people:
                for hold in self.holds(index):
                    with suppress(Refusal):
                        holds.release(person, [hold.pk], "Looked into it")
        self.work()
