from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from calculation.index import Index
from calculation.registry import INDICES
from reviews.core import audit, clock
from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import go_to, showing_refusal
from reviews.core.roles import INSIDERS, Role
from reviews.indices import editions, rulebook
from reviews.indices.forms import DayForm, EditionForm, WithdrawalForm
from reviews.indices.models import RuleEdition
from reviews.indices.parameter_text import value_text


@role_required(*INSIDERS)
@require_safe
def rules(request: DeskRequest) -> HttpResponse:
    index, form = _chosen_index(request), DayForm(request.GET)
    in_force = editions.edition_in_force(index, (form.is_valid() and form.cleaned_data["on"]) or clock.today())
    entered = RuleEdition.objects.select_related("entered_by", "approved_by").order_by("-starts_on", "-pk")
    context = {
        "index": index,
        "indices": INDICES.values(),
        "form": form,
        "day": in_force.day,
        "chapters": [
            (title, [(each.label, rulebook.timeline(each, in_force)) for each in parameters])
            for title, parameters in rulebook.chapters(index)
        ],
        "editions": entered.filter(index=index.slug),
        "waiting": editions.waiting_editions(),
        "unadopted": editions.unadopted_editions(index),
        "may_enter": request.user.has_role(Role.ADMINISTRATOR),
    }
    return render(request, "indices/rules.html", context)


@role_required(Role.ADMINISTRATOR)
@require_http_methods(["GET", "HEAD", "POST"])
def enter(request: DeskRequest) -> HttpResponse:
    index = _chosen_index(request)
    data = request.POST if request.method == "POST" else None
    form = EditionForm(index, editions.edition_in_force(index, clock.today()), data)
    if form.is_valid():
        with showing_refusal(request, form):
            starts_on, source = form.cleaned_data["starts_on"], form.cleaned_data["source"]
            entered = editions.enter_edition(request.user, index, starts_on, form.values(), source)
            return go_to(request, entered)
    return render(request, "indices/edition_form.html", {"index": index, "form": form})


@role_required(Role.ADMINISTRATOR)
@require_POST
def adopt(request: DeskRequest) -> HttpResponse:
    index = _chosen_index(request)
    with showing_refusal(request):
        return go_to(request, editions.adopt_edition(request.user, index, request.POST.get("name", "")))
    return go_to(request, reverse("indices:editions", query={"index": index.slug}))


@role_required(*INSIDERS)
@require_safe
def detail(request: DeskRequest, pk: int) -> HttpResponse:
    edition = get_object_or_404(RuleEdition, pk=pk)
    sectors = rulebook.sectors_after(edition)
    may_withdraw = edition.is_waiting and request.user.has_role(*editions.APPROVERS)
    context = {
        "edition": edition,
        "differences": rulebook.differences(edition),
        "sectors": sectors,
        "sector_names": value_text(sectors),
        "log": audit.entries_about(edition),
        "is_backdated": edition.starts_on <= clock.today(),
        "may_approve": editions.awaiting_approval(request.user).contains(edition),
        "withdrawal": WithdrawalForm() if may_withdraw else None,
    }
    return render(request, "indices/edition.html", context)


@role_required(*editions.APPROVERS)
@require_POST
def approve(request: DeskRequest, pk: int) -> HttpResponse:
    edition = get_object_or_404(RuleEdition, pk=pk)
    with showing_refusal(request):
        editions.approve_edition(request.user, edition)
        messages.success(request, gettext("The edition is approved. Open proposals are being checked against it."))
    return go_to(request, edition)


@role_required(*editions.APPROVERS)
@require_POST
def withdraw(request: DeskRequest, pk: int) -> HttpResponse:
    edition, form = get_object_or_404(RuleEdition, pk=pk), WithdrawalForm(request.POST)
    with showing_refusal(request):
        editions.withdraw_edition(request.user, edition, form.cleaned_data["reason"] if form.is_valid() else "")
    return go_to(request, edition)


def _chosen_index(request: DeskRequest) -> Index:
    slug = request.GET.get("index") or next(iter(INDICES))
    if slug not in INDICES:
        raise Http404
    return INDICES[slug]
