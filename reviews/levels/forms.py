from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext_lazy as _

from calculation.registry import INDICES
from reviews.core.forms import DateInput
from reviews.core.wording import say
from reviews.levels.models import Hold

# The years that the exchange's calendar covers.
_KNOWN_YEARS = [MinValueValidator(date(1949, 5, 16)), MaxValueValidator(date(2099, 12, 31))]


def _date(label: Any, help_text: Any = "") -> forms.DateField:
    return forms.DateField(label=label, help_text=help_text, required=False, widget=DateInput, validators=_KNOWN_YEARS)


class DayForm(forms.Form):
    on = _date(_("Date"))


class ReleaseForm(forms.Form):
    holds = forms.ModelMultipleChoiceField(Hold.objects.all())
    reason = forms.CharField(max_length=2000, required=False)


class CorrectionForm(forms.Form):
    explanation = forms.CharField(
        label=_("What was wrong"),
        help_text=_("This text is published in the notice."),
        max_length=2000,
        widget=forms.Textarea(attrs={"rows": 3}),
    )
    explanation_ja = forms.CharField(
        label=_("The same in Japanese"),
        help_text=_("Without it, the Japanese notice gives the text above."),
        required=False,
        max_length=2000,
        widget=forms.Textarea(attrs={"rows": 3, "lang": "ja"}),
    )


class BacktestForm(forms.Form):
    index = forms.ChoiceField(
        label=_("Index"), choices=lambda: [(key, say(each.name)) for key, each in INDICES.items()]
    )
    first = _date(_("First day"), _("Empty for the starting state. An earlier date runs from the index’s inception."))
    last = _date(_("Last day"), _("Empty for the last day with prices."))

    def clean(self) -> None:
        first, last = self.cleaned_data.get("first"), self.cleaned_data.get("last")
        if first and last and last < first:
            self.add_error("last", _("The last day cannot be before the first."))
