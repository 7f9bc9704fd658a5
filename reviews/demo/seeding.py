"""Filling a new demo folder: a year of the office's work on the made-up market, acted out up to today."""

from collections.abc import Callable
from datetime import date, timedelta
from itertools import pairwise

from calculation.choices import Choice
from calculation.messages import Message, message
from calculation.nikkei225.review_entries import HALVE
from reviews.announcements.office import change_letterhead
from reviews.committee.models import Proposal
from reviews.committee.scanning import scan
from reviews.core import clock
from reviews.core.locks import exclusive
from reviews.core.models import Job
from reviews.core.roles import Role
from reviews.demo import feeding
from reviews.demo.accounts import account_of
from reviews.demo.generator import cast
from reviews.demo.generator.dates import PAST_BASE_DATE, TODAY
from reviews.demo.generator.market import MadeUpMarket, Size, generate
from reviews.demo.models import MarketFeed
from reviews.demo.office import Office
from reviews.demo.stops import morning_of
from reviews.levels.closing import close_all

# The fewest days at the desk that meet every deadline of the story.
_SITTINGS = (date(2025, 11, 10), date(2026, 3, 5), date(2026, 5, 20), date(2026, 7, 24))
_LETTERHEAD = {
    "issuer": {"en": "Demo Index Office", "ja": "デモ指数算出室"},
    "contact": {"en": "E-mail: index@example.invalid", "ja": "電子メール：index@example.invalid"},
    "disclaimer": {
        "en": "This notice is for information only, and is not advice to buy or sell any security.",
        "ja": "本資料は情報提供のみを目的としており、有価証券の売買を勧誘するものではありません。",
    },
}


def seed_empty(today: date) -> None:
    clock.move_to(morning_of(today))
    with exclusive():
        for role in Role:
            account_of(role)
        change_letterhead(account_of(Role.ADMINISTRATOR), _LETTERHEAD)


def seed(size: Size, tell: Callable[[Message], object] = bool) -> None:
    """All or nothing, so that an interrupted start leaves no half-made demo."""
    tell(message("Making up a market of %(stocks)s stocks", stocks=f"{size.stocks:,}"))
    market = generate(size)
    with exclusive():
        seed_empty(_SITTINGS[0])
        office, feed = Office(), MarketFeed(stocks=size.stocks, since=size.since)
        office.appoint_the_committee()
        for day, next_day in pairwise((*_SITTINGS, TODAY)):
            tell(message("Acting out the office’s work of %(day)s", day=day))
            act_out(day, next_day, feed, market)
        _arrive(TODAY, office, feed, market)
        _start_the_day(office, market)
        tell(message("Calculating the levels"))
        close_all()
        # Each step above queued a scan and a close, which have now been done.
        Job.objects.filter(state=Job.State.QUEUED).delete()


def act_out(day: date, next_sitting: date, feed: MarketFeed, market: MadeUpMarket) -> None:
    """One day at the desk: take in the market's news, and publish all that cannot wait for the next such day."""
    office = Office()
    _arrive(day, office, feed, market)
    _halve_the_climber(office, market)
    _publish_what_cannot_wait(office, next_sitting)


def _arrive(day: date, office: Office, feed: MarketFeed, market: MadeUpMarket) -> None:
    clock.move_to(morning_of(day) - timedelta(hours=1))
    feeding.deliver(feed, market)
    scan()
    clock.move_to(morning_of(day))
    for review in Proposal.objects.filter(state=Proposal.State.DUE):
        office.calculate(review)


def _halve_the_climber(office: Office, market: MadeUpMarket) -> None:
    for review in Proposal.objects.with_deadline().filter(kind=Proposal.Kind.REVIEW, base_date=PAST_BASE_DATE):
        note = "Its trading value is low for the weight that it would have."
        office.choose(review, Choice(HALVE, market.code(cast.CLIMBER), note=note))


def _publish_what_cannot_wait(office: Office, next_sitting: date) -> None:
    # Reviews first: each notice has the open proposals of its index calculated again, and a review takes longest.
    due = (
        Proposal.objects.with_deadline().filter(announce_by__lt=next_sitting).order_by("-kind", "effective_date", "id")
    )
    while proposal := due.first():
        office.publish(proposal)


def _start_the_day(office: Office, market: MadeUpMarket) -> None:
    """Leave something waiting for the approver, a meeting for the committee, and the rest for staff."""
    splitter = market.code(cast.LATE_SPLITTER)
    for proposal in Proposal.objects.with_deadline().filter(kind=Proposal.Kind.EVENT):
        if any(change.code == splitter for change in proposal.current_revision.outcome.changes):
            office.check(proposal)
    due = Proposal.objects.with_deadline().exclude(revision=None)
    agenda = [proposal for proposal in due if proposal.current_revision.outcome.needs_committee]
    office.call_a_meeting(agenda, TODAY)
    office.ask_and_answer(next(proposal for proposal in agenda if proposal.kind == Proposal.Kind.REVIEW))
