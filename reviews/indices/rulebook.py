"""An index's parameters and editions, laid out for reading."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from django.utils.translation import gettext

from calculation.index import Index
from calculation.parameters import Dated, Edition, Parameter
from reviews.core.wording import say
from reviews.indices.models import RuleEdition
from reviews.indices.parameter_text import STANDINGS, built_in_source, groups_of, term, value_text
from reviews.indices.situations import approved_editions


@dataclass(frozen=True)
class Line:
    """One dated value. A map has `groups` instead of `text`; a value that has always held has no start."""

    starts_on: date | None
    text: str
    groups: list[tuple[str, str]]
    source: str
    standing: str
    is_in_force: bool


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str


def chapters(index: Index) -> list[tuple[str, list[Parameter[Any]]]]:
    """Every parameter once, under the first chapter that uses it."""
    parts = (
        (gettext("Periodic review"), index.reviews),
        (gettext("Between reviews"), index.events),
        (gettext("Calculating the level"), index.levels),
    )
    unplaced = dict(index.parameters)
    return [
        (title, [unplaced.pop(each.key) for each in rules.parameters if each.key in unplaced])
        for title, rules in parts
        if rules
    ]


def dated_values(parameter: Parameter[Any], edition: Edition) -> list[Dated[Any]]:
    """Every value that the parameter has had or is to have, oldest first."""
    amended = (each for each in edition.amendments if parameter.key in each.values)
    starts = {each.starts_on for each in parameter.history} | {each.starts_on for each in amended}
    return [replace(edition, day=day).entry(parameter) for day in sorted(starts)]


def timeline(parameter: Parameter[Any], edition: Edition) -> list[Line]:
    entries = dated_values(parameter, edition)
    in_force = next((each for each in reversed(entries) if each.starts_on <= edition.day), None)
    return [_line(parameter, each, is_in_force=each is in_force) for each in entries]


def differences(edition: RuleEdition) -> list[Difference]:
    """Against the rules as they stood, on the edition's first day, before it was approved."""
    earlier = approved_editions(edition.rules)
    if edition.approved_at:
        earlier = earlier.filter(approved_at__lte=edition.approved_at).exclude(pk=edition.pk)
    before, found = Edition(edition.starts_on, tuple(each.amendment for each in earlier)), []
    for key, parameter in edition.rules.parameters.items():
        if key in edition.values:
            found += _differences(say(parameter.label), before[parameter], parameter.parse(edition.values[key]))
    return found


def _differences(label: str, old: Any, new: Any) -> list[Difference]:
    if not isinstance(new, dict):
        return [Difference(label, value_text(old), value_text(new))]
    return [Difference(f"{label}: {term(key)}", term(old[key]), term(new[key])) for key in old if old[key] != new[key]]


def _line(parameter: Parameter[Any], entry: Dated[Any], *, is_in_force: bool) -> Line:
    is_map = isinstance(entry.value, dict)
    return Line(
        entry.starts_on if entry.starts_on > date.min else None,
        "" if is_map else value_text(entry.value),
        groups_of(entry.value) if is_map else [],
        built_in_source(entry.source) if entry in parameter.history else entry.source,
        str(STANDINGS[entry.basis]),
        is_in_force,
    )
