"""A proposal's Notice tab and its draft PDFs. They are under embargo, like the rest of the proposal."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from calculation.messages import message
from reviews.announcements.forms import CoveringForm
from reviews.announcements.languages import LANGUAGES
from reviews.announcements.models import Notice
from reviews.announcements.previews import draft_of, reading_order
from reviews.announcements.proofreading import warnings_about
from reviews.committee.forms.steps import ApproveForm
from reviews.committee.lookup import log_reading, read_proposal
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import UNDER_WAY
from reviews.committee.progress import log
from reviews.committee.services.covering import write_covering_paragraph
from reviews.committee.views.access import takes
from reviews.committee.workflow import Step, may_take
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import go_to, showing_refusal
from reviews.core.roles import INSIDERS
from reviews.exports.downloads import download


@role_required(*INSIDERS)
@require_safe
def preview(request: DeskRequest, pk: int) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    if notice := _notice_of(proposal):
        return redirect(notice)
    return _tab(request, proposal, CoveringForm(proposal))


@role_required(*INSIDERS)
@require_safe
def preview_pdf(request: DeskRequest, pk: int, language: str) -> HttpResponse:
    # Imported here because the PDF library would slow the start of every command.
    from reviews.announcements.notice_files import pdf_of

    proposal = read_proposal(request.user, pk)
    if language in LANGUAGES and (notice := _notice_of(proposal)):
        return redirect(notice.files.defer("content").get(language=language, format="pdf"))
    if language not in LANGUAGES or proposal.state not in UNDER_WAY:
        raise Http404
    proposals = [proposal, *_companions(request, proposal)]
    with translation.override(language):
        pdf = pdf_of(draft_of(proposals).content(), is_draft=True)
    for drafted in proposals:
        log(request.user, drafted, "previewed", message("Downloaded a draft of the notice."), language=language)
    return download(pdf, f"draft-notice-{proposal.pk}-{language}.pdf", inline=True)


@takes(Step.WRITE_COVERING_PARAGRAPH)
@require_POST
def covering_paragraph(request: DeskRequest, pk: int) -> HttpResponse:
    proposal = read_proposal(request.user, pk)
    form = CoveringForm(proposal, request.POST)
    if form.is_valid():
        with showing_refusal(request, form):
            write_covering_paragraph(request.user, proposal, form.cleaned_data["revision"], form.texts)
            messages.success(request, _("Saved."))
            return go_to(request, "announcements:preview", proposal.pk)
    return _tab(request, proposal, form)


def _tab(request: DeskRequest, proposal: Proposal, covering_form: CoveringForm) -> HttpResponse:
    context: dict[str, object] = {"proposal": proposal}
    if covering_form.is_bound or may_take(Step.WRITE_COVERING_PARAGRAPH, request.user, proposal):
        context["covering_form"] = covering_form
    if proposal.state in UNDER_WAY:
        # Made before the draft, so that words which change in between are refused and not approved unseen.
        approve_form = ApproveForm(proposal) if may_take(Step.APPROVE, request.user, proposal) else None
        companions = _companions(request, proposal)
        draft = draft_of([proposal, *companions])
        contents = draft.contents()
        context |= {
            "approve_form": approve_form,
            "contents": reading_order(contents),
            "warnings": warnings_about(draft, contents),
            "companions": companions,
            "others": _could_share(proposal),
        }
    return render(request, "announcements/preview.html", context)


def _notice_of(proposal: Proposal) -> Notice | None:
    return Notice.objects.headlines().filter(publications__proposal=proposal).first()


def _could_share(proposal: Proposal) -> list[Proposal]:
    """A correction always has a notice of its own."""
    if proposal.corrects_id:
        return []
    others = Proposal.objects.filter(index=proposal.index, state__in=UNDER_WAY, corrects=None).exclude(pk=proposal.pk)
    return list(others.order_by("effective_date", "id"))


def _companions(request: DeskRequest, proposal: Proposal) -> list[Proposal]:
    """The proposals that are set for the same moment, and those that the address names in `with`."""
    named = request.GET.getlist("with")
    companions = [
        other
        for other in _could_share(proposal)
        if str(other.pk) in named or (proposal.release_at and other.release_at == proposal.release_at)
    ]
    for companion in companions:
        log_reading(request.user, companion)
    return companions
