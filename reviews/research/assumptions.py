"""The forms on which a reader states a scenario's assumptions."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculation.choices import Choice, Input, InputKind, Option
from calculation.holdings import Change
from calculation.messages import Message, message, verbatim
from calculation.outcome import Outcome
from calculation.parameters import Edition
from calculation.reviewing.supposing import Assumption, Subject, variable_parameters
from reviews.committee.computing import review_rules
from reviews.committee.forms.choices import StockField, as_text, input_field
from reviews.committee.models import Revision
from reviews.core.wording import labelled, say
from reviews.indices.parameter_text import value_text
from reviews.indices.situations import load_amendments
from reviews.market.names import stock_names
from reviews.research.search import codes_meant

_SUGGESTED = 5


class NamedStockField(StockField):
    """A code, a name, or enough of a name to tell. The page's list `stock-names` suggests them."""

    def __init__(self, **options: Any) -> None:
        widget = forms.TextInput({"list": "stock-names", "autocomplete": "off", "placeholder": _("Code or name")})
        super().__init__(max_length=200, widget=widget, **options)

    def to_python(self, value: str | None) -> str:
        text = (value or "").strip()
        codes = codes_meant(text) if text else [""]
        if not codes:
            raise forms.ValidationError(_("No stock has the code or the name “%(text)s”."), params={"text": text})
        if len(codes) > 1:
            names = stock_names(codes[:_SUGGESTED])
            raise forms.ValidationError(
                _("%(count)s stocks match, such as %(stocks)s. Choose one."),
                params={"count": len(codes), "stocks": " / ".join(f"{code} {names[code]}" for code in sorted(names))},
            )
        return codes[0]


class AssumptionForm(forms.Form):
    """One kind of assumption. Several stand on one page, and the posted `assume` names the one that is meant."""

    def __init__(self, name: str, title: str, posted: QueryDict) -> None:
        super().__init__(posted if posted.get("assume") == name else None, prefix=name)
        self.title = title

    def assumption(self) -> Assumption:
        raise NotImplementedError


class PriceForm(AssumptionForm):
    code = NamedStockField(label=_("Stock"))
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
        choices = [(key, labelled(say(each.label), value_text(edition[each]))) for key, each in self.parameters.items()]
        self.fields["key"].choices = choices  # type: ignore[attr-defined]

    def assumption(self) -> Assumption:
        key, value = self.cleaned_data["key"], as_text(self.cleaned_data["value"])
        text = message("%(label)s: %(value)s", label=self.parameters[key].label, value=value)
        return Assumption(Subject.PARAMETER, key, {"value": value}, text)


class OptionForm(AssumptionForm):
    """An override that the guidebook leaves to staff."""

    def __init__(self, option: Option, posted: QueryDict) -> None:
        super().__init__("-".join(filter(None, ["option", option.key, option.code])), say(option.label), posted)
        self.option = option
        self.fields.update({asked.name: _field(asked) for asked in option.inputs})

    def assumption(self) -> Assumption:
        values = {name: as_text(value) for name, value in self.cleaned_data.items() if value not in {None, ""}}
        text = _about(self.option.label, self.option.code)
        for asked in (asked for asked in self.option.inputs if asked.name in values):
            value = values[asked.name]
            if asked.kind == InputKind.STOCK:
                text = message("%(label)s: %(code)s", label=text, code=value)
            else:
                text = message("%(label)s: %(value)s", label=text, value=dict(asked.among).get(value) or value)
        return Assumption(Subject.OPTION, self.option.key, values, text, self.option.code)


class UndoForm(AssumptionForm):
    """The review without one of staff's overrides, which is known by its `position` among them."""

    def __init__(self, position: int, choice: Choice, posted: QueryDict) -> None:
        super().__init__(f"undo-{position}", str(_("Undo")), posted)
        self.position = position
        self.override = _about(choice.label or verbatim(choice.option), choice.code or choice.values.get("stock", ""))

    def assumption(self) -> Assumption:
        text = message("Without staff’s override: %(override)s", override=self.override)
        return Assumption(Subject.UNDO, str(self.position), {}, text)


@dataclass(frozen=True)
class StockForms:
    code: str
    change: Change | None
    forms: list[AssumptionForm]


@dataclass(frozen=True)
class Offer:
    """All that a reader may assume next. `outcome` is the revision's own, or what `assumed` has made of it."""

    revision: Revision
    outcome: Outcome
    posted: QueryDict
    assumed: Sequence[Assumption] = ()

    @cached_property
    def by_stock(self) -> list[StockForms]:
        """The overrides of single stocks, in the order of the changes."""
        changes = {change.code: change for change in self.outcome.changes}
        offered: dict[str, list[AssumptionForm]] = {code: [] for code in changes}
        for option in (option for option in self.outcome.options if option.code):
            offered.setdefault(option.code, []).append(OptionForm(option, self.posted))
        return [StockForms(code, changes.get(code), found) for code, found in offered.items() if found]

    @cached_property
    def undoings(self) -> list[UndoForm]:
        undone = {assumption.key for assumption in self.assumed if assumption.subject == Subject.UNDO}
        overrides = enumerate(self.revision.inputs.choices)
        return [
            UndoForm(position, choice, self.posted) for position, choice in overrides if str(position) not in undone
        ]

    @cached_property
    def general(self) -> list[AssumptionForm]:
        """The overrides of the review as a whole, a price and a parameter."""
        return [
            *(OptionForm(option, self.posted) for option in self.outcome.options if not option.code),
            PriceForm("price", str(_("Change a price")), self.posted),
            ParameterForm("parameter", str(_("Change a parameter")), self.posted, self.revision),
        ]

    @property
    def forms(self) -> list[AssumptionForm]:
        return [*(form for stock in self.by_stock for form in stock.forms), *self.undoings, *self.general]

    @property
    def suggestions(self) -> list[str]:
        names, standings = stock_names(), self.outcome.ranking.standings if self.outcome.ranking else ()
        return [f"{standing.code} {names.get(standing.code, '')}" for standing in standings]


def _field(asked: Input) -> forms.Field:
    if asked.kind == InputKind.STOCK and not asked.among:
        return NamedStockField(label=say(asked.label), required=asked.required)
    return input_field(asked)


def _about(label: Message, code: str) -> Message:
    return message("%(label)s (%(code)s)", label=label, code=code) if code else label
