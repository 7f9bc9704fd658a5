"""The auditor's filters."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

import django_filters
from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from reviews.core.forms import DateInput
from reviews.core.models import AuditEntry, User
from reviews.core.wording import qualified
from reviews.operations.log.labels import ACTIONS, SUBJECTS, action_name
from reviews.operations.log.matching import matching_ids

PER_PAGE = 100
_DESK = "desk"


class _WholeNumberFilter(django_filters.Filter):  # type: ignore[misc]
    field_class = forms.IntegerField


def _people() -> list[tuple[str, str]]:
    users = User.objects.order_by("username")
    return [(_DESK, gettext("The desk")), *((str(user.pk), _person(user)) for user in users)]


def _person(user: User) -> str:
    return qualified(user, user.username) if user.get_full_name() else user.username


def _actions() -> list[tuple[str, str]]:
    logged = AuditEntry.objects.order_by("action").values_list("action", flat=True).distinct()
    return [(action, action_name(action)) for action in dict.fromkeys([*ACTIONS, *logged])]


class LogSearch(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label=_("Search words"), method="after_the_query", max_length=200)
    person = django_filters.ChoiceFilter(label=_("Person"), method="by", empty_label=_("All"))
    action = django_filters.ChoiceFilter(label=_("Type of step"), empty_label=_("All"))
    subject = django_filters.ChoiceFilter(
        label=_("Concerning"), method="of_kind", choices=list(SUBJECTS.items()), empty_label=_("All")
    )
    number = _WholeNumberFilter(label=_("Its number"), method="numbered", min_value=1, max_value=999_999_999)
    since = django_filters.DateFilter("at__date", "gte", label=_("First day"), widget=DateInput)
    until = django_filters.DateFilter("at__date", "lte", label=_("Last day"), widget=DateInput)

    def __init__(self, data: QueryDict) -> None:
        super().__init__(data, AuditEntry.objects.select_related("actor").order_by("-id"))
        self.filters["person"].extra["choices"] = _people()
        self.filters["action"].extra["choices"] = _actions()

    def after_the_query(self, entries: QuerySet[AuditEntry], _name: str, _text: str) -> QuerySet[AuditEntry]:
        """The words are matched in Python, among the entries that the other filters leave."""
        return entries

    def by(self, entries: QuerySet[AuditEntry], _name: str, person: str) -> QuerySet[AuditEntry]:
        return entries.filter(actor=None if person == _DESK else int(person))

    def of_kind(self, entries: QuerySet[AuditEntry], _name: str, kind: str) -> QuerySet[AuditEntry]:
        return entries.filter(subject__startswith=f"{kind}:")

    def numbered(self, entries: QuerySet[AuditEntry], _name: str, number: int) -> QuerySet[AuditEntry]:
        return entries.filter(subject__endswith=f":{number}")

    def page(self, number: str | None) -> "Page[Any]":
        if self._ids is None:
            return Paginator(self._narrowed, PER_PAGE).get_page(number)
        page: Page[Any] = Paginator(self._ids, PER_PAGE).get_page(number)
        page.object_list = self._narrowed.filter(pk__in=page.object_list)
        return page

    def oldest_first(self) -> Iterator[AuditEntry]:
        ids = None if self._ids is None else set(self._ids)
        return (entry for entry in self._narrowed.reverse().iterator() if ids is None or entry.pk in ids)

    @cached_property
    def _narrowed(self) -> QuerySet[AuditEntry]:
        """A search that cannot be read finds nothing, rather than more than was asked for."""
        entries: QuerySet[AuditEntry] = self.qs
        return entries if self.is_valid() else entries.none()

    @cached_property
    def _ids(self) -> list[int] | None:
        text = self.form.cleaned_data["q"] if self.is_valid() else ""
        return matching_ids(self._narrowed, text) if text else None
