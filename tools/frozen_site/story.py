"""A week at a made-up office, acted out through the same services as the pages."""

from datetime import date, datetime

import time_machine

from calculation.choices import Choice
from calculation.nikkei225.review_entries import HALVE
from calculation.registry import INDICES
from reviews.accounts import people, tokens
from reviews.accounts.models import Token
from reviews.announcements.mail import subscribers
from reviews.announcements.models import Subscription
from reviews.committee.checklist import unchecked_items
from reviews.committee.models import Opinion, Proposal
from reviews.committee.services import advising, approving, checking, preparing, publishing
from reviews.core import clock, jobs
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.indices import editions
from reviews.market.importing import entries, tables
from reviews.market.loading import import_tables
from reviews.market.models import Action
from tools.frozen_site import market

PASSWORD = "a frozen site’s password"  # noqa: S105

Cast = dict[Role, User]


def act_out() -> None:
    with time_machine.travel(datetime(2026, 2, 5, 9, tzinfo=clock.TOKYO)):
        cast = _open_the_office()
        _review(cast)
        _replace_and_correct(cast)
        # This one stays under embargo.
        _load(cast, actions=[{"code": market.code(7), "action": "delisting", "date": "2026-05-12"}])


def _open_the_office() -> Cast:
    cast = {role: User(username=role.value, email=f"{role}@example.invalid") for role in Role}
    for role, user in cast.items():
        user.set_password(PASSWORD)
        people.add(user, [role], by=None)
    tokens.issue(cast[Role.ANALYST], "Nightly download", Token.Scope.READ)
    subscribers.request_subscription("reader@example.invalid", list(INDICES), "ja")
    subscribers.confirm(Subscription.objects.get())
    edition = editions.enter_edition(
        cast[Role.ADMINISTRATOR], INDICES["nikkei225"], date(2026, 1, 5), {"advised_notice": 6}, "Office practice"
    )
    editions.approve_edition(cast[Role.APPROVER], edition)
    _load(cast, **market.takeover())
    _load(cast, prices=market.prices(*(date(2026, 2, day) for day in (2, 3, 4))))
    return cast


def _review(cast: Cast) -> None:
    review, staff = Proposal.objects.get(index="nikkei225", kind=Proposal.Kind.REVIEW), cast[Role.STAFF]
    preparing.calculate(staff, review, review.revision_number)
    jobs.run_queued()
    review.refresh_from_db()
    preparing.choose(staff, review, review.revision_number, Choice(HALVE, market.code(10), note="流動性に配慮"))
    advising.attach_minutes(cast[Role.COMMITTEE], review, clock.today(), "異議なし。", "議事録.bin", bytes(range(256)))
    _publish(cast, review)


def _replace_and_correct(cast: Cast) -> None:
    delisting = {"code": market.code(3), "action": "delisting", "date": date(2026, 4, 14)}
    _load(cast, actions=[delisting])
    event = Proposal.objects.get(index="nikkei225", kind=Proposal.Kind.EVENT)
    _publish(cast, event)
    later = delisting | {"date": date(2026, 4, 16)}
    entries.correct(cast[Role.STAFF], tables.ACTIONS, Action.objects.get(), later, "The exchange moved the date")
    jobs.run_queued()
    _publish(cast, event.corrections.get())


def _load(cast: Cast, **rows: market.Rows) -> None:
    import_tables(cast[Role.STAFF], **rows)
    jobs.run_queued()


def _publish(cast: Cast, proposal: Proposal) -> None:
    proposal.refresh_from_db()
    seen = proposal.revision_number
    checking.check(cast[Role.STAFF], proposal, seen, unchecked_items(proposal.current_revision))
    if proposal.state == Proposal.State.IN_COMMITTEE:
        advising.record_opinion(cast[Role.COMMITTEE], proposal, seen, Opinion.Stance.SUPPORT, "妥当です。")
    approving.approve(cast[Role.APPROVER], proposal, seen, "Agreed.")
    publishing.publish(cast[Role.STAFF], {proposal: seen})
    jobs.run_queued()
