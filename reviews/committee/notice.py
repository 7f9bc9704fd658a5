"""The notice periods: on which days a proposal may be published."""

from datetime import date

from calculation.messages import Refusal
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import Kind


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
