from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculation.choices import Option
from calculation.messages import Message, message
from calculation.parameters import Edition
from calculation.registry import INDICES
from calculation.reviewing.supposing import Assumption, Subject, variable_parameters
from reviews.committee.computing import review_rules
from reviews.committee.forms.choices import StockField, as_text, input_field
from reviews.committee.models import Revision
from reviews.core.forms import DateInput
from reviews.core.wording import say
from reviews.indices.parameter_text import value_text
from reviews.indices.situations import load_amendments
from reviews.research.trade import USUAL_SIZE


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
    size = forms.DecimalField(
        label=_("Assets that track the index (¥ billion)"),
        min_value=Decimal("0.001"),
        max_value=Decimal(10**6),
        decimal_places=3,
    )

    def __init__(self, query: QueryDict) -> None:
        super().__init__({"size": query.get("size", USUAL_SIZE)})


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


class AssumptionForm(forms.Form):
    """One kind of assumption. Several stand on one page, and the posted `assume` names the one that is meant."""

    def __init__(self, name: str, title: str, posted: QueryDict) -> None:
        super().__init__(posted if posted.get("assume") == name else None, prefix=name)
        self.title = title

    def assumption(self) -> Assumption:
        raise NotImplementedError


class PriceForm(AssumptionForm):
    code = StockField(label=_("Stock code"), max_length=12)
    price = forms.DecimalField(
        label=_("Price on the base date (¥)"), min_value=Decimal("0.1"), max_digits=12, decimal_places=2
    )

    def assumption(self) -> Assumption:
        code, price = self.cleaned_data["code"], self.cleaned_data["price"]
        text = message("The price of %(code)s is ¥%(price)s", code=code, price=f"{price:,f}")
        return Assumption(Subject.PRICE, code, {"value": as_text(price)}, text)


class ParameterForm(AssumptionForm):
    key = forms.ChoiceField(label=_("Parameter"))
    value = forms.DecimalField(
        label=_("Value"), max_digits=16, help_text=_("Write a weight as a fraction: 0.1 for 10%.")
    )

    def __init__(self, name: str, title: str, posted: QueryDict, revision: Revision) -> None:
        super().__init__(name, title, posted)
        edition = Edition(revision.outcome.timing.effective_date, load_amendments(revision.inputs.pin))
        self.parameters = variable_parameters(review_rules(revision.proposal.rules))
        choices = [(key, f"{say(each.label)}: {value_text(edition[each])}") for key, each in self.parameters.items()]
        self.fields["key"].choices = choices  # type: ignore[attr-defined]

    def assumption(self) -> Assumption:
        key, value = self.cleaned_data["key"], as_text(self.cleaned_data["value"])
        text = message("%(label)s: %(value)s", label=self.parameters[key].label, value=value)
        return Assumption(Subject.PARAMETER, key, {"value": value}, text)


class OptionForm(AssumptionForm):
    def __init__(self, option: Option, posted: QueryDict) -> None:
        super().__init__(f"option-{option.key}", say(option.label), posted)
        self.option = option
        self.fields.update({each.name: input_field(each) for each in option.inputs})

    def assumption(self) -> Assumption:
        values, text = (
            {name: as_text(value) for name, value in self.cleaned_data.items()},
            self.option.label,
        )
        for each in self.option.inputs:
            shown = dict(each.among).get(values[each.name]) or values[each.name]
            text = message("%(label)s: %(value)s", label=text, value=shown)
        return Assumption(Subject.OPTION, self.option.key, values, text)


def assumption_forms(revision: Revision, posted: QueryDict) -> list[AssumptionForm]:
    """A price, a parameter, and each decision about the review as a whole that its guidebook leaves to staff."""
    return [
        *(OptionForm(each, posted) for each in revision.outcome.options if not each.code),
        PriceForm("price", str(_("Change a price")), posted),
        ParameterForm("parameter", str(_("Change a parameter")), posted, revision),
    ]


def revision_label(revision: Revision) -> Message:
    return message("Revision %(number)s", number=revision.number)
