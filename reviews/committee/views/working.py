"""How one change was worked out."""

from django.contrib import messages
from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from reviews.committee.evidence import evidence_for
from reviews.committee.forms.steps import LONGEST_TEXT
from reviews.committee.lookup import read_proposal
from reviews.committee.presenting import Desk
from reviews.committee.workflow import Step
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import go_to, render_page
from reviews.core.roles import INSIDERS


@role_required(*INSIDERS)
@require_safe
def working(request: DeskRequest, pk: int) -> HttpResponse:
    """The working of one row. A row of an earlier revision has none: its page is loaded afresh instead."""
    proposal = read_proposal(request.user, pk)
    desk = Desk(proposal, request.user)
    row = next((row for row in desk.changes if row.tick.item == request.GET.get("item")), None)
    if row is None or request.GET.get("revision") != str(proposal.revision_number):
        messages.warning(request, _("The proposal has changed since your page was loaded. This is how it stands now."))
        return go_to(request, proposal)
    context = {
        "proposal": proposal,
        "desk": desk,
        "row": row,
        "evidence": evidence_for(proposal.current_revision, row.change),
        "offers_check": desk.may[Step.CHECK] and not row.tick.check and "together" not in request.GET,
        "longest_note": LONGEST_TEXT,
    }
    return render_page(request, "committee/working.html", context, partial="working")
