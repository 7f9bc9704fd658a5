"""A form for any option that a rule offers."""

import unicodedata
from datetime import date
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from calculation.choices import Choice, Input, InputKind, Option
from reviews.committee.forms.steps import StepForm, text_field
from reviews.committee.models import Proposal
from reviews.committee.workflow import Step
from reviews.core.forms import DateInput
from reviews.core.wording import say
from reviews.market.models import Security

# Keeps a rule's input names apart from the form's own.
PREFIX = "input_"


class StockField(forms.CharField):
    def to_python(self, value: str | None) -> str:
        code = unicodedata.normalize("NFKC", super().to_python(value) or "").upper()
        if code and not Security.objects.filter(code=code).exists():
            raise forms.ValidationError(_("No stock has the code %(code)s."), params={"code": code})
        return code


class ChoiceForm(StepForm):
    step = Step.OVERRIDE
    route, button = "choose", _("Apply and recalculate")

    def __init__(self, proposal: Proposal, *args: Any, option: Option, **kwargs: Any) -> None:
        super().__init__(proposal, *args, **kwargs)
        self.option = option
        self.title, self.intro = say(option.label), say(option.help)
        self.fields.update({PREFIX + each.name: input_field(each) for each in option.inputs})
        self.fields["reason"] = text_field(_("Reason"), help_text=_("It stays on record, and is not published."))

    @property
    def address(self) -> str:
        return f"{super().address}?{urlencode({'option': self.option.key, 'code': self.option.code})}"

    @property
    def choice(self) -> Choice:
        given = {each.name: self.cleaned_data[PREFIX + each.name] for each in self.option.inputs}
        values = {name: as_text(value) for name, value in given.items() if value not in {None, ""}}
        return Choice(self.option.key, self.option.code, values, self.cleaned_data["reason"])


def input_field(asked: Input) -> forms.Field:
    common: dict[str, Any] = {"label": say(asked.label), "required": asked.required}
    if asked.among:
        return forms.ChoiceField(choices=[("", "—"), *_labelled(asked)], **common)
    if asked.kind == InputKind.DATE:
        return forms.DateField(widget=DateInput, validators=[_within_the_calendar], **common)
    if asked.kind == InputKind.NUMBER:
        return forms.DecimalField(max_digits=24, **common)
    return StockField(help_text=_("The stock’s code."), **common)


def _labelled(asked: Input) -> list[tuple[str, str]]:
    if asked.kind != InputKind.STOCK:
        return [(value, say(label)) for value, label in asked.among]
    stocks = Security.objects.in_bulk([code for code, _label in asked.among])
    return [(code, f"{stocks.get(code, code)} · {say(label)}") for code, label in asked.among]


def _within_the_calendar(day: date) -> None:
    if not 1990 <= day.year < 2100:
        raise forms.ValidationError(_("Check the year."))


def as_text(value: str | date | Decimal) -> str:
    return f"{value:f}" if isinstance(value, Decimal) else str(value)
