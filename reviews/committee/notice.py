"""The notice periods: on which days a proposal may be published."""

from datetime import date

from calculation.messages import Message, Refusal
from reviews.committee.models import NoticeException, Proposal
from reviews.committee.models.proposal import Kind
from reviews.core import clock


def require_notice(proposal: Proposal, day: date) -> None:
    """Refuse publication on `day` unless it keeps the notice period, or an approver has consented to that day."""
    if proposal.kind == Kind.STATEMENT:
        return
    timing = proposal.timing
    require_before_effect(proposal, day)
    if proposal.kind == Kind.REVIEW and timing.base_date and day < timing.base_date:
        raise Refusal("A review cannot be published before its base date, %(day)s.", day=timing.base_date)
    if timing.permits(day) or has_exception(proposal, day):
        return
    if timing.announce_from and day < timing.announce_from:
        raise Refusal(
            "Too early: this notice must come out on %(permitted)s, exactly %(days)s business days before it takes "
            "effect. Set a release time on that day.",
            permitted=timing.announce_from,
            days=timing.notice_days,
        )
    raise Refusal(
        "Too late: the last permitted date was %(last)s, for %(days)s business days' notice before %(effective)s. "
        "Move the effective date, or ask an approver to consent to an exception.",
        last=timing.announce_by,
        days=timing.notice_days,
        effective=timing.effective_date,
    )


def require_before_effect(proposal: Proposal, day: date) -> None:
    """No exception reaches this far: the index would change before anyone could know."""
    if day >= proposal.effective_date:
        raise Refusal(
            "Too late: the change is dated %(effective)s, and the last permitted date was %(last)s. "
            "Move the effective date.",
            effective=proposal.effective_date,
            last=proposal.announce_by,
        )


def has_exception(proposal: Proposal, day: date) -> bool:
    return proposal.current_revision.exceptions.filter(publish_on=day).exclude(consented_by=None).exists()


def bar_to_publishing(proposal: Proposal, day: date) -> Message | None:
    """Why the proposal could not be published on `day`."""
    try:
        require_notice(proposal, day)
    except Refusal as refusal:
        return refusal.message
    return None


def is_too_late(proposal: Proposal) -> bool:
    """Whether the last permitted day has passed, with no day still to come that an approver has consented to."""
    today = clock.today()
    if not proposal.has_deadline or today <= proposal.timing.announce_by:
        return False
    consented = NoticeException.objects.filter(revision=proposal.revision_id).exclude(consented_by=None)
    return not consented.filter(publish_on__gte=today).exists()
