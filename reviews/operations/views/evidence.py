from tempfile import TemporaryFile

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_GET, require_safe

from reviews.committee.models import Proposal
from reviews.committee.models.proposal import ProposalQuerySet
from reviews.core.access import DeskRequest, role_required
from reviews.core.models import User
from reviews.core.pages import paginate
from reviews.core.roles import Role
from reviews.operations.evidence.archive import hand_out


@role_required(Role.AUDITOR)
@require_safe
def decisions(request: DeskRequest) -> HttpResponse:
    newest_first = _published(request.user).select_related("decision").order_by("-decision")
    return render(request, "operations/decisions.html", {"page": paginate(request, newest_first)})


@role_required(Role.AUDITOR)
@require_GET
def archive(request: DeskRequest, pk: int) -> FileResponse:
    proposal = get_object_or_404(_published(request.user), pk=pk)
    # Years of prices are too much to hold in memory. The response closes the file, which removes it.
    file = TemporaryFile()  # noqa: SIM115
    hand_out(request.user, proposal, file)
    file.seek(0)
    name = f"evidence-{proposal.publication.notice.number}-{proposal.index}-{proposal.pk}.zip"
    return FileResponse(file, as_attachment=True, filename=name)


def _published(user: User) -> ProposalQuerySet:
    return Proposal.objects.restrict(user).exclude(decision=None)
