"""Forms for one fact. They are made from the readers' columns, so typing and loading follow the same rules."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculation.messages import Message, Refusal, verbatim
from calculation.vocabulary import NIKKEI_INDUSTRIES
from reviews.core.forms import DateInput
from reviews.core.wording import say
from reviews.market.importing.merging import as_stored, check_row
from reviews.market.importing.reporting import as_written
from reviews.market.models import Classification, Values
from reviews.market.reading import Column, Form
from reviews.market.registers import Register
from reviews.market.signals import industries_requested


def options(choices: Iterable[tuple[str, Message]], blank: Any = "—") -> list[tuple[str, Any]]:
    return [("", blank), *((value, say(label)) for value, label in choices if value)]


class CellField(forms.CharField):
    def __init__(self, column: Column, help_text: Any) -> None:
        super().__init__(
            label=say(column.label),
            required=column.required,
            help_text=help_text,
            widget=_widget(column),
            max_length=200 if column.form == Form.TEXT else None,
        )
        self.column = column

    def clean(self, value: Any) -> Any:
        try:
            return self.column.read(super().clean(value))
        except Refusal as refusal:
            raise forms.ValidationError(say(refusal.message)) from None


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=500, help_text=_("It stays on record."))


class EntryForm(forms.Form):
    """A correction, which starts from `stored`, needs a reason."""

    def __init__(self, register: Register, data: Any, stored: Values | None = None, **options: Any) -> None:
        if stored:
            options["initial"] = {name: as_written(value) for name, value in stored.items()}
        super().__init__(data, **options)
        self.register = register
        for column in register.columns:
            self.fields[column.name] = CellField(column, register.help.get(column.name, ""))
        self.fields["reason"] = (
            ReasonForm().fields["reason"]
            if stored
            else forms.CharField(
                label=_("Source"), max_length=500, required=False, help_text=_("Where this was announced.")
            )
        )

    @property
    def values(self) -> Values:
        return as_stored({column.name: self.cleaned_data[column.name] for column in self.register.columns})

    def clean(self) -> None:
        if not self.errors:
            for column, fault in list(check_row(self.register.table, self.values)):
                self.add_error(column if column in self.fields else None, say(fault))


class SearchForm(forms.Form):
    q = forms.CharField(label=_("Code or name"), required=False, widget=forms.SearchInput)

    def __init__(self, register: Register, data: Any) -> None:
        super().__init__(data)
        columns = {column.name: column for column in register.columns}
        grouping = columns[register.grouped_by]
        self.fields["group"] = forms.ChoiceField(
            label=say(grouping.label), required=False, choices=options(grouping.choices, _("All"))
        )
        if "code" not in columns:
            del self.fields["q"]


def _industries() -> dict[str, Message]:
    """Nikkei's, those that editions add, and any other on file, which a correction must not lose."""
    on_file = Classification.objects.known_at().exclude(nikkei_industry="").values_list("nikkei_industry", flat=True)
    industries = {name: term.label for name, term in NIKKEI_INDUSTRIES.items()}
    answers: list[tuple[Any, Any]] = industries_requested.send(Classification)
    for _receiver, named in answers:
        industries.update(named)
    return industries | {name: verbatim(name) for name in sorted(set(on_file) - industries.keys())}


def _widget(column: Column) -> forms.Widget:
    if column.choices:
        return forms.Select(choices=options(column.choices))
    if column.name == "nikkei_industry":
        return forms.Select(choices=options(_industries().items()))
    if column.form == Form.DATE:
        return DateInput()
    return forms.TextInput({"inputmode": "decimal"} if column.form == Form.NUMBER else {"autocomplete": "off"})
