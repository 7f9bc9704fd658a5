"""The Office page: what every notice says about its issuer."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from reviews.announcements.forms import LetterheadForm
from reviews.announcements.models import Letterhead
from reviews.announcements.office import EDITORS, change_letterhead
from reviews.committee.models import Proposal
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import go_to, page_with_form, posted, showing_refusal


@role_required(*EDITORS)
@page_with_form
def office(request: DeskRequest) -> HttpResponse:
    letterhead = Letterhead.current()
    form = LetterheadForm(letterhead, posted(request))
    if form.is_valid():
        with showing_refusal(request, form):
            change_letterhead(request.user, form.texts, shows_ranks=form.cleaned_data["shows_ranks"])
            messages.success(request, _("Saved."))
            return go_to(request, "announcements:office")
    approved = Proposal.objects.restrict(request.user).filter(state=Proposal.State.APPROVED).order_by("announce_by")
    return render(request, "announcements/office.html", {"form": form, "letterhead": letterhead, "approved": approved})
