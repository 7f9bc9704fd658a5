from collections.abc import Sequence
from dataclasses import dataclass

from django import template
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from calculation.calendar import DAY, Calendar
from calculation.corrections import KIND_NAMES
from calculation.holdings import Change, ChangeKind
from calculation.messages import Message, message
from calculation.parameters import Basis
from calculation.tables import SECTORS, Verdict
from reviews.committee import agenda
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import UNDER_WAY
from reviews.committee.tally import Tally
from reviews.committee.titles import changes_in_brief
from reviews.committee.workflow import Milestone, stage_of
from reviews.core import clock
from reviews.core.wording import say
from reviews.indices.parameter_text import STANDINGS, built_in_source
from reviews.market.known import load_calendar
from reviews.market.names import stock_names

register = template.Library()

_VERDICTS = {
    Verdict.ADDED: message("Add"),
    Verdict.DELETED: message("Delete"),
    Verdict.KEPT: message("Stays"),
    Verdict.WAITING: message("Waiting"),
    Verdict.OUTSIDE: message("Outside"),
    Verdict.INELIGIBLE: message("Ineligible"),
}
_MILESTONES = {
    Milestone.CALCULATE: message("Calculate"),
    Milestone.CHECK: message("Check"),
    Milestone.COMMITTEE: message("Committee"),
    Milestone.APPROVE: message("Approve"),
    Milestone.PUBLISH: message("Publish"),
    Milestone.TAKE_EFFECT: message("In effect"),
}


@dataclass(frozen=True)
class Step:
    label: str
    is_done: bool
    is_current: bool


@register.filter
def state_tone(proposal: Proposal) -> str:
    return stage_of(proposal).tone


@register.filter
def kind_name(kind: ChangeKind) -> Message:
    return KIND_NAMES[kind]


@register.filter
def verdict_name(verdict: Verdict) -> Message:
    return _VERDICTS[verdict]


@register.filter
def basis_name(basis: Basis) -> str:
    return str(STANDINGS[basis])


register.filter("source_name", built_in_source)


@register.filter
def in_brief(changes: Sequence[Change]) -> list[str]:
    return changes_in_brief(changes, stock_names())


@register.filter
def tally_of(proposal: Proposal) -> Tally | None:
    return Tally(proposal) if proposal.revision_id else None


@register.filter
def path_steps(proposal: Proposal) -> list[Step]:
    """The path from calculation to effect, or nothing for a proposal that has left it."""
    if (current := stage_of(proposal).milestone) is None:
        return []
    consults = proposal.revision is not None and proposal.revision.outcome.needs_committee
    return [
        Step(say(label), milestone < current, milestone == current)
        for milestone, label in _MILESTONES.items()
        if consults or milestone != Milestone.COMMITTEE
    ]


@register.filter
def tabs(proposal: Proposal) -> list[tuple[str, str]]:
    outcome = proposal.revision.outcome if proposal.revision else None
    has_ranking, has_changes = bool(outcome and outcome.ranking), bool(outcome and outcome.changes)
    has_notice = proposal.state in UNDER_WAY or not proposal.is_embargoed
    has_sectors = has_ranking and outcome is not None and any(table.key == SECTORS for table in outcome.tables)
    pages = [
        (_("Proposed changes") if proposal.is_embargoed else _("Decision"), "committee:detail", True),
        (pgettext("a proposal’s tab", "Notice"), "announcements:preview", has_notice),
        (_("Ranking"), "research:ranking", has_ranking),
        (_("Sectors"), "research:sectors", has_sectors),
        (_("Charts"), "research:charts", has_ranking),
        (_("What if"), "research:what_if", has_ranking),
        (_("Pro forma"), "levels:pro_forma", has_changes),
        (_("Implied trade"), "research:trade", has_changes),
        (_("Compare"), "research:compare", proposal.revision_number > 1),
        (_("Record"), "committee:record", True),
    ]
    return [(label, reverse(route, args=[proposal.pk])) for label, route, is_shown in pages if is_shown]


@register.inclusion_tag("committee/_time_left.html", takes_context=True)
def time_left(context: template.Context, proposal: Proposal) -> dict[str, object]:
    """How long remains to publish, in words."""
    if not proposal.has_deadline:
        return {}
    today = clock.today()
    if today > proposal.announce_by:
        return {"words": _("Overdue"), "tone": "urgent"}
    if today == proposal.announce_by:
        return {"words": _("Due today"), "tone": "urgent"}
    days = len(_calendar(context).business_days(today + DAY, proposal.announce_by))
    words = ngettext("%(count)s business day left", "%(count)s business days left", days) % {"count": days}
    return {"words": words, "tone": "urgent" if days <= agenda.URGENT_DAYS else ""}


@register.simple_tag(takes_context=True)
def urgent_proposals(context: template.Context) -> list[Proposal]:
    """For the banner, less those that the page shows itself: its `proposal`, or those that it names as `listed`."""
    shown = [context.get("proposal"), *(context.get("listed") or ())]
    return [proposal for proposal in agenda.urgent(context["user"]) if proposal not in shown]


def _calendar(context: template.Context) -> Calendar:
    """Fetched once for a request, however many rows ask."""
    memo = vars(context["request"])
    if "calendar" not in memo:
        memo["calendar"] = load_calendar()
    calendar: Calendar = memo["calendar"]
    return calendar
