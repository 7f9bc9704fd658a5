"""What staff can start: each index's reviews, or why it has none, and the steps from an empty site to the first."""

from dataclasses import dataclass
from datetime import date

from calculation.index import Index
from calculation.messages import Message, message
from calculation.registry import INDICES
from calculation.situation import Situation
from calculation.timing import Timing
from reviews.committee.scanning import scheduled_reviews
from reviews.core import clock
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.indices.situations import official_situation
from reviews.market.known import load_facts


@dataclass(frozen=True)
class Offer:
    """The reviews of one index that can be calculated, latest first. Without any, `obstacle` says why."""

    index: Index
    has_constituents: bool
    reviews: tuple[Timing, ...] = ()
    obstacle: Message | None = None


@dataclass(frozen=True)
class FirstStep:
    """Someone with `role` takes it on the page that `route` names."""

    title: Message
    advice: Message
    is_done: bool
    role: Role
    route: str
    button: Message


def offers() -> list[Offer]:
    return [_offer(index, official_situation(index)) for index in INDICES.values()]


def first_steps(on_offer: list[Offer]) -> list[FirstStep]:
    """What a new site needs before its first review can be calculated and published."""
    facts = load_facts()
    upload = (Role.STAFF, "market:imports", message("Upload files"))
    staff, approvers = set(User.with_role(Role.STAFF)), set(User.with_role(Role.APPROVER))
    return [
        FirstStep(
            message("Add the office’s people"),
            message("Index staff check a review, and a second person approves it."),
            bool(staff and approvers and len(staff | approvers) > 1),
            Role.ADMINISTRATOR,
            "accounts:users",
            message("Add users"),
        ),
        FirstStep(
            message("Load the listed issues"),
            message("JPX’s list of listed issues, or a securities table."),
            bool(facts.codes),
            *upload,
        ),
        FirstStep(
            message("Load the prices"),
            message("Daily prices and trading values, as far back as the review looks."),
            facts.prices.last_day is not None,
            *upload,
        ),
        FirstStep(
            message("Load an index’s starting state"),
            message("Its constituents, and its divisor or level, on a day no later than the review’s base date."),
            any(offer.has_constituents for offer in on_offer),
            *upload,
        ),
    ]


def _offer(index: Index, situation: Situation) -> Offer:
    """Offer the reviews whose base date has come, that nothing has settled, and that have constituents and prices."""
    membership, today = situation.membership, clock.today()
    has_constituents = bool(membership.stated(date.max))
    if index.reviews is None:
        return Offer(index, has_constituents, obstacle=message("Its guidebook has no periodic review."))
    if not has_constituents:
        return Offer(index, has_constituents, obstacle=message("Its starting state has not been loaded."))
    settled = membership.settled_through
    first_year = today.year - 2 if settled == date.min else min(settled, today).year - 1
    scheduled = scheduled_reviews(index, situation, range(first_year, max(settled, today).year + 2))
    come = [timing for timing in reversed(scheduled) if _base_date(timing) <= today]
    obstacles = [_obstacle(situation, timing) for timing in come]
    if ready := tuple(timing for timing, obstacle in zip(come, obstacles, strict=True) if obstacle is None):
        return Offer(index, has_constituents, ready)
    reason = next(filter(None, obstacles), message("No base date has come yet."))
    coming = [_base_date(timing) for timing in scheduled if timing not in come and timing.effective_date > settled]
    if coming:
        reason = message("%(reason)s The next review opens by itself on %(day)s.", reason=reason, day=coming[0])
    return Offer(index, has_constituents, obstacle=reason)


def _obstacle(situation: Situation, review: Timing) -> Message | None:
    membership, base_date = situation.membership, _base_date(review)
    dates = {"base": base_date, "effective": review.effective_date}
    if membership.opening and review.effective_date <= membership.opening.date:
        return message(
            "The review of %(base)s took effect on %(effective)s, so the starting state of %(day)s includes it.",
            day=membership.opening.date,
            **dates,
        )
    if review.effective_date <= membership.settled_through:
        return message(
            "The loaded history reaches %(day)s, so it already settles the review of %(base)s (effective "
            "%(effective)s). To calculate it here, cancel the later rows under Data → Loaded history.",
            day=membership.settled_through,
            **dates,
        )
    if not membership.stated(base_date):
        return message(
            "The review of %(base)s needs the constituents of that day. Load a starting state from then or earlier.",
            base=base_date,
        )
    if situation.facts.prices.through(base_date).last_day is None:
        return message("The review of %(base)s needs prices up to that day, and none are on file.", base=base_date)
    return None


def _base_date(review: Timing) -> date:
    return review.base_date or review.effective_date
