from django import template

from reviews.announcements import layout
from reviews.announcements.previews import draft_of, reading_order
from reviews.announcements.proofreading import warnings_about
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import UNDER_WAY

register = template.Library()
register.filter("letter", layout.letter_of)
register.filter("key_facts", layout.key_facts)
register.filter("as_table", layout.as_table)
register.filter("clause_links", layout.clause_links)


@register.inclusion_tag("announcements/_notice_text.html")
def notice_text(proposal: Proposal) -> dict[str, object]:
    """The draft in every language, to be read on another page."""
    return {"proposal": proposal, "contents": reading_order(draft_of([proposal]).contents())}


@register.inclusion_tag("announcements/_notice_check.html")
def notice_check(proposal: Proposal) -> dict[str, object]:
    """For beside an Approve button: the notice's title, the way to its draft, and its warnings."""
    if proposal.state not in UNDER_WAY:
        return {}
    draft = draft_of([proposal])
    return {
        "proposal": proposal,
        "title": draft.content().title,
        "warnings": warnings_about(draft, draft.contents()),
        "is_reworded": proposal.current_revision.approvals.exclude(cancelled_at=None).exists(),
    }
