from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculation.index import Index
from calculation.registry import INDICES
from reviews.committee.forms.steps import text_field
from reviews.committee.scanning import scheduled_reviews
from reviews.core import clock
from reviews.core.wording import say
from reviews.indices.situations import official_situation


def index_choices() -> list[tuple[str, str]]:
    return [(slug, say(index.name)) for slug, index in INDICES.items()]


class ReviewForm(forms.Form):
    review = forms.ChoiceField(label=_("Index and base date"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        groups = [(say(index.name), _reviews_of(index)) for index in INDICES.values()]
        self.fields["review"].choices = [group for group in groups if group[1]]  # type: ignore[attr-defined]

    @property
    def chosen(self) -> tuple[Index, date]:
        slug, base_date = self.cleaned_data["review"].split()
        return INDICES[slug], date.fromisoformat(base_date)


class UncoveredForm(forms.Form):
    index = forms.TypedChoiceField(label=_("Index"), choices=index_choices, coerce=INDICES.__getitem__)
    reason = text_field(_("What has happened"))


def _reviews_of(index: Index) -> list[tuple[str, str]]:
    """The reviews that loaded history has not settled and whose base date has come, latest first."""
    situation, today = official_situation(index), clock.today()
    settled = situation.membership.settled_through
    first_year = today.year - 2 if settled == date.min else settled.year
    label = _("%(index)s: base date %(base)s, effective %(effective)s")
    return [
        (
            f"{index.slug} {timing.base_date}",
            label % {"index": say(index.name), "base": timing.base_date, "effective": timing.effective_date},
        )
        for timing in reversed(scheduled_reviews(index, situation, range(first_year, today.year + 1)))
        if timing.effective_date > settled and timing.base_date and timing.base_date <= today
    ]
