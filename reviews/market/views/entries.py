"""Listing, entering, correcting and cancelling the facts of a register."""

from typing import Any

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from reviews.core.access import DeskRequest, role_required
from reviews.core.pages import paginate, render_page, showing_refusal
from reviews.core.roles import INSIDERS, Role
from reviews.core.wording import say
from reviews.market.cells import cells
from reviews.market.forms.entries import EntryForm, ReasonForm, SearchForm
from reviews.market.importing import entries
from reviews.market.models import Fact, Import, Security
from reviews.market.registers import REGISTERS, Register

_WARNINGS_SHOWN = 3


@role_required(*INSIDERS)
@require_safe
def listing(request: DeskRequest, register: Register) -> HttpResponse:
    search = SearchForm(register, request.GET)
    page = paginate(request, _matching(register, search.cleaned_data if search.is_valid() else {}))
    listed = (column for column in register.columns if column.name not in register.unlisted)
    columns = sorted(listed, key=lambda column: column.name != "code")
    context = {
        "register": register,
        "search": search,
        "page": page,
        "columns": columns,
        "rows": [(register.url_of(fact.pk), cells(columns, fact.values)) for fact in page],
        "may_change": request.user.has_role(Role.STAFF),
    }
    return render_page(request, "market/register.html", context, partial="results")


@role_required(*INSIDERS)
@require_safe
def detail(request: DeskRequest, register: Register, pk: int) -> HttpResponse:
    fact = get_object_or_404(register.table.model, pk=pk)
    versions = list(_versions(register, fact))
    latest = versions[0]
    context = {
        "register": register,
        "fact": latest,
        "cells": cells(register.columns, latest.values),
        "versions": [(version, cells(register.columns, version.values)) for version in versions],
        "may_change": request.user.has_role(Role.STAFF) and not latest.retired_by,
        "correct_url": register.url_of(latest.pk, "_correct"),
        "cancel_url": register.url_of(latest.pk, "_cancel"),
    }
    return render(request, "market/entry.html", context)


@role_required(*INSIDERS)
@require_safe
def by_ref(request: DeskRequest, ref: str) -> HttpResponse:
    for register in REGISTERS:
        facts: QuerySet[Any] = register.table.model.objects.order_by("id")
        if register.table.ref and (fact := facts.filter(ref=ref).last()):
            return redirect(register.url_of(fact.pk))
    raise Http404


@role_required(Role.STAFF)
@require_http_methods(["GET", "POST"])
def enter(request: DeskRequest, register: Register) -> HttpResponse:
    form = EntryForm(register, request.POST or None, initial=request.GET.dict())
    if form.is_valid():
        with showing_refusal(request, form):
            announce(request, entries.enter(request.user, register.table, form.values, form.cleaned_data["reason"]))
            return redirect(register.url)
    return render(request, "market/entry_form.html", {"register": register, "form": form})


@role_required(Role.STAFF)
@require_http_methods(["GET", "POST"])
def correct(request: DeskRequest, register: Register, pk: int) -> HttpResponse:
    fact = get_object_or_404(register.table.model, pk=pk)
    form = EntryForm(register, request.POST or None, fact.values)
    if form.is_valid():
        with showing_refusal(request, form):
            reason = form.cleaned_data["reason"]
            announce(request, entries.correct(request.user, register.table, fact, form.values, reason))
            return redirect(register.url)
    return render(request, "market/entry_form.html", {"register": register, "form": form, "fact": fact})


@role_required(Role.STAFF)
@require_http_methods(["GET", "POST"])
def cancel(request: DeskRequest, register: Register, pk: int) -> HttpResponse:
    fact = get_object_or_404(register.table.model, pk=pk)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        with showing_refusal(request, form):
            announce(request, entries.cancel(request.user, register.table, fact, form.cleaned_data["reason"]))
            return redirect(register.url)
    context = {"register": register, "form": form, "cells": cells(register.columns, fact.values)}
    return render(request, "market/entry_cancel.html", context)


def announce(request: DeskRequest, delivery: Import) -> None:
    """Say what was recorded, and at once what looks wrong with it."""
    messages.success(request, say(delivery.summary))
    for warning in [each for group in delivery.report.warnings for each in group.examples][:_WARNINGS_SHOWN]:
        messages.warning(request, say(warning))


def _matching(register: Register, wanted: dict[str, Any]) -> QuerySet[Fact]:
    facts: QuerySet[Fact] = register.table.model.objects.known_at().order_by(
        f"-{register.dated_by}", *register.table.key
    )
    if words := wanted.get("q"):
        named = Security.objects.filter(Q(name__icontains=words) | Q(name_ja__icontains=words))
        facts = facts.filter(Q(code__istartswith=words) | Q(code__in=named.values("code")))
    return facts.filter(**{register.grouped_by: wanted["group"]}) if wanted.get("group") else facts


def _versions(register: Register, fact: Fact) -> QuerySet[Fact]:
    """Every version of the fact, latest first."""
    identity = ("ref",) if register.table.ref else register.table.whole or register.table.key
    same: QuerySet[Fact] = register.table.model.objects.filter(**{name: getattr(fact, name) for name in identity})
    return same.select_related("imported_by__created_by", "retired_by__created_by").order_by("-id")
