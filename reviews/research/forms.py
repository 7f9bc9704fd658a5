from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django import forms
from django.http import QueryDict
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from calculation.messages import Message, message
from calculation.registry import INDICES
from reviews.committee.models import Revision
from reviews.core.forms import DateInput
from reviews.core.wording import say
from reviews.research.assumptions import AssumptionForm as AssumptionForm
from reviews.research.assumptions import Offer
from reviews.research.assumptions import OptionForm as OptionForm
from reviews.research.assumptions import ParameterForm as ParameterForm
from reviews.research.assumptions import PriceForm as PriceForm
from reviews.research.history import PastReview
from reviews.research.trade import USUAL_SIZE

_OKU_IN_A_BILLION = 10


class StockSearch(forms.Form):
    q = forms.CharField(label=_("Code or name"), required=False, max_length=100, widget=forms.SearchInput)
    index = forms.ChoiceField(
        label=_("Constituents of"),
        required=False,
        choices=lambda: [("", _("All stocks")), *((slug, say(index.name)) for slug, index in INDICES.items())],
    )


class WatchForm(forms.Form):
    on = forms.DateField(label=_("As if the base date were"), widget=DateInput)

    def clean_on(self) -> date:
        day: date = self.cleaned_data["on"]
        if not 1990 <= day.year < 2100:
            raise forms.ValidationError(_("Check the year."))
        return day


class TradeForm(forms.Form):
    """Japanese counts large sums in hundreds of millions, so it asks for `oku`. An address may give either."""

    size = forms.DecimalField(
        label=_("Assets that track the index (¥ billion)"),
        min_value=Decimal("0.001"),
        max_value=Decimal(10**6),
        decimal_places=3,
    )
    oku = forms.DecimalField(
        label=_("Assets that track the index (¥100 million)"),
        min_value=Decimal("0.01"),
        max_value=Decimal(10**7),
        decimal_places=2,
    )

    def __init__(self, query: QueryDict) -> None:
        in_oku = "oku" in query or ("size" not in query and get_language() == "ja")
        name, usual = ("oku", USUAL_SIZE * _OKU_IN_A_BILLION) if in_oku else ("size", USUAL_SIZE)
        super().__init__({name: query.get(name, usual)})
        self.fields = {name: self.fields[name]}

    @property
    def billions(self) -> Decimal:
        given: dict[str, Decimal] = self.cleaned_data
        return given.get("size") or given["oku"] / _OKU_IN_A_BILLION


class ReviewPair(forms.Form):
    """Two reviews, by base date. By default, the latest against the one before."""

    left = forms.ChoiceField(label=_("Compare"))
    right = forms.ChoiceField(label=_("With"))

    def __init__(self, reviews: Sequence[PastReview], query: QueryDict) -> None:
        self._reviews = {str(review.base_date): review for review in reviews}
        days = list(self._reviews)
        right = query.get("right", days[-1])
        left = query.get("left", max((day for day in days if day < right), default=days[1]))
        super().__init__({"left": left, "right": right})
        for field in self.fields.values():
            field.choices = [(day, say(review.label)) for day, review in self._reviews.items()]  # type: ignore[attr-defined]

    @property
    def reviews(self) -> list[PastReview]:
        """The earlier one first."""
        return [self._reviews[day] for day in sorted(self.cleaned_data.values())]


class RevisionPair(forms.Form):
    """By default, the latest revision against the one before."""

    left = forms.TypedChoiceField(label=_("Compare"), coerce=int)
    right = forms.TypedChoiceField(label=_("With"), coerce=int)

    def __init__(self, revisions: Sequence[Revision], query: QueryDict) -> None:
        super().__init__(
            {name: query.get(name, each.number) for name, each in zip(self.base_fields, revisions[-2:], strict=True)}
        )
        for field in self.fields.values():
            field.choices = [(each.number, say(revision_label(each))) for each in revisions]  # type: ignore[attr-defined]


def assumption_forms(revision: Revision, posted: QueryDict) -> list[AssumptionForm]:
    """The forms for the review as a whole. `Offer` has those for single stocks too."""
    return Offer(revision, revision.outcome, posted).general


def revision_label(revision: Revision) -> Message:
    return message("Revision %(number)s", number=revision.number)
