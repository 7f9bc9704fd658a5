"""The form for a rule edition, built from the index's own parameters."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time
from decimal import Decimal
from enum import Enum
from itertools import chain
from typing import Any

from django import forms
from django.utils.translation import gettext, gettext_lazy

from calculation.index import Index
from calculation.parameters import Edition, Parameter
from calculation.vocabulary import NIKKEI_SECTORS, TSE_SECTORS
from reviews.core.forms import DateInput
from reviews.core.wording import say
from reviews.indices.parameter_text import is_map_of_sectors, term, value_text
from reviews.indices.rulebook import chapters

_NAME_LENGTH = 60
_NEW_ENTRIES = 3


@dataclass(frozen=True)
class Section:
    """A long section starts folded. Each of `new_entries` is a blank entry of a map and its value."""

    title: str
    fields: list[forms.BoundField]
    is_long: bool = False
    new_entries: Sequence[tuple[forms.BoundField, forms.BoundField]] = ()

    @property
    def is_open(self) -> bool:
        return not self.is_long or any(bound.data for bound in chain(self.fields, *self.new_entries))


class DayForm(forms.Form):
    on = forms.DateField(label=gettext_lazy("In force on"), required=False, widget=DateInput)


class WithdrawalForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500)


class EditionForm(forms.Form):
    """A field left empty keeps its value. Each entry of a map has a field of its own."""

    starts_on = forms.DateField(label=gettext_lazy("In force from"), widget=DateInput)
    source = forms.CharField(
        label=gettext_lazy("Source"),
        max_length=200,
        help_text=gettext_lazy("The guidebook edition or the office decision that the values come from."),
    )

    def __init__(self, index: Index, current: Edition, data: Any = None) -> None:
        super().__init__(data)
        self.sections: list[Section] = []
        self._targets: dict[str, tuple[str, str | None]] = {}
        self._new_entries: dict[tuple[str, str], str] = {}
        self._sectors = dict.fromkeys(NIKKEI_SECTORS)
        for title, parameters in chapters(index):
            values = {each: current.dated_values(each)[-1].value for each in parameters}
            plain = [self._add(each, value) for each, value in values.items() if not isinstance(value, dict)]
            self.sections.append(Section(title, plain))
            self.sections += [self._add_map(each, value) for each, value in values.items() if isinstance(value, dict)]

    @property
    def has_maps(self) -> bool:
        return any(section.is_long for section in self.sections)

    @property
    def sector_names(self) -> list[str]:
        return [term(name) for name in self._sectors]

    def values(self) -> dict[str, Any]:
        """What was entered, by parameter key."""
        values: dict[str, Any] = {}
        for name, (key, entry) in self._targets.items():
            if (value := self.cleaned_data[name]) in (None, "", []) or name not in self.changed_data:
                continue
            if entry is None:
                values[key] = value
            else:
                values.setdefault(key, {})[entry] = value
        for (entry_name, value_name), key in self._new_entries.items():
            if entry := self.cleaned_data[entry_name]:
                values.setdefault(key, {})[entry] = self.cleaned_data[value_name]
        return values

    def clean(self) -> None:
        for pair in self._new_entries:
            for given, other in (pair, pair[::-1]):
                if self.cleaned_data.get(given) and self.cleaned_data.get(other) == "":
                    self.add_error(other, gettext("Fill in both fields, or neither."))

    def _add(self, parameter: Parameter[Any], value: Any) -> forms.BoundField:
        name = f"value-{parameter.key}"
        self._targets[name] = (parameter.key, None)
        return self._register(name, _field_for(parameter, value), say(parameter.label), value)

    def _add_map(self, parameter: Parameter[Any], mapping: dict[str, str]) -> Section:
        holds_sectors = is_map_of_sectors(parameter)
        if holds_sectors:
            self._sectors |= dict.fromkeys(mapping.values())
        fields = []
        for number, entry in enumerate(sorted(mapping)):
            name = f"value-{parameter.key}-{number}"
            self._targets[name] = (parameter.key, entry)
            fields.append(self._register(name, _name_field(holds_sectors=holds_sectors), term(entry), mapping[entry]))
        new_entries = []
        if parameter.new_entry:
            entry_label, value_label = map(say, parameter.new_entry)
            for number in range(_NEW_ENTRIES):
                entry_name, value_name = (f"new-{parameter.key}-{number}-{part}" for part in ("entry", "value"))
                self._new_entries[entry_name, value_name] = parameter.key
                entry_field = self._register(entry_name, _name_field(holds_sectors=False), entry_label)
                value_field = self._register(value_name, _name_field(holds_sectors=holds_sectors), value_label)
                new_entries.append((entry_field, value_field))
        return Section(say(parameter.label), fields, is_long=True, new_entries=new_entries)

    def _register(self, name: str, field: forms.Field, label: str, latest: Any = None) -> forms.BoundField:
        field.label, field.required = label, False
        if latest is not None:
            field.help_text = gettext("Latest value: %(value)s") % {"value": value_text(latest)}
        field.template_name = "indices/_parameter_field.html"  # type: ignore[attr-defined]
        self.fields[name] = field
        return self[name]


def _name_field(*, holds_sectors: bool) -> forms.Field:
    return forms.CharField(
        max_length=_NAME_LENGTH, widget=forms.TextInput({"list": "sectors"} if holds_sectors else {})
    )


def _field_for(parameter: Parameter[Any], value: Any) -> forms.Field:
    unchanged = ("", gettext("Unchanged"))
    match value:
        case bool():
            return forms.ChoiceField(choices=[unchanged, ("true", value_text(True)), ("false", value_text(False))])
        case Enum():
            return forms.ChoiceField(choices=[unchanged, *((each.value, value_text(each)) for each in type(value))])
        case int():
            return forms.IntegerField(min_value=parameter.minimum, max_value=parameter.maximum)
        case Decimal():
            return forms.DecimalField(min_value=parameter.minimum, max_value=parameter.maximum, max_digits=20)
        case date():
            return forms.DateField(widget=DateInput)
        case time():
            return forms.TimeField(widget=forms.TextInput({"type": "time"}))
        case _:
            choices = [(code, term(code)) for code in TSE_SECTORS]
            return forms.MultipleChoiceField(choices=choices, initial=value, widget=forms.CheckboxSelectMultiple)
