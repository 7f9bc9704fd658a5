"""Searching the archive."""

import unicodedata
from typing import Any

import django_filters
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from calculation.registry import INDICES
from reviews.announcements.models import Notice, NoticeStock
from reviews.announcements.models.notice import NoticeQuerySet
from reviews.core.forms import DateInput
from reviews.core.wording import say

_TO_KATAKANA = {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}


def fold(text: str) -> str:
    return "".join(unicodedata.normalize("NFKC", text).casefold().translate(_TO_KATAKANA).split())


def index_choices() -> list[tuple[str, str]]:
    return [(slug, say(index.name)) for slug, index in INDICES.items()]


def _naming(notices: NoticeQuerySet, _field: str, text: str) -> NoticeQuerySet:
    wanted = fold(text)
    stocks = NoticeStock.objects.filter(Q(code=wanted.upper()) | Q(search_key__contains=wanted))
    return notices.filter(Q(pk__in=stocks.values("notice")) | Q(number=wanted))


class NoticeFilter(django_filters.FilterSet):  # type: ignore[misc]
    q = django_filters.CharFilter(label=_("Stock or notice number"), method=_naming, max_length=100)
    index = django_filters.ChoiceFilter(label=_("Index"), choices=index_choices, empty_label=_("All indices"))
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=Notice.Kind.choices, empty_label=_("All kinds"))
    since = django_filters.DateFilter("published_at__date", "gte", label=_("Published from"), widget=DateInput)
    until = django_filters.DateFilter("published_at__date", "lte", label=_("Published until"), widget=DateInput)

    def __init__(self, data: Any) -> None:
        super().__init__(data, Notice.objects.headlines())

    @property
    def found(self) -> NoticeQuerySet:
        """A search that cannot be read finds nothing, rather than more than was asked for."""
        notices: NoticeQuerySet = self.qs
        return notices if self.is_valid() else notices.none()
