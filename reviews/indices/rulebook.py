"""An index's parameters and editions, laid out for reading."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext

from calculation.index import Index
from calculation.parameters import Dated, Edition, Parameter
from calculation.registry import INDICES
from reviews.core.wording import say
from reviews.indices.models import RuleEdition
from reviews.indices.parameter_text import STANDINGS, built_in_source, groups_of, is_map_of_sectors, term, value_text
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
    basis: str = ""


def chapters(index: Index) -> list[tuple[str, list[Parameter[Any]]]]:
    """Every parameter once, under the first chapter that uses it."""
    parts = (
        (gettext("Periodic review"), index.reviews.parameters if index.reviews else ()),
        (gettext("Between reviews"), index.events.parameters),
        (gettext("Calculating the level"), index.levels.parameters),
        (gettext("Committee"), index.consultation),
    )
    unplaced = dict(index.parameters)
    return [
        (title, [unplaced.pop(parameter.key) for parameter in parameters if parameter.key in unplaced])
        for title, parameters in parts
        if parameters
    ]


def dated_values(parameter: Parameter[Any], edition: Edition) -> list[Dated[Any]]:
    """The released name of `Edition.dated_values`."""
    return edition.dated_values(parameter)


def timeline(parameter: Parameter[Any], edition: Edition, text_of: Callable[[Any], str] = value_text) -> list[Line]:
    entries = edition.dated_values(parameter)
    in_force = next((entry for entry in reversed(entries) if entry.starts_on <= edition.day), None)
    return [_line(parameter, entry, text_of, is_in_force=entry is in_force) for entry in entries]


def differences(edition: RuleEdition) -> list[Difference]:
    """Against the rules as they stood, on the edition's first day, before it was approved."""
    earlier = approved_editions(edition.rules)
    if edition.approved_at:
        earlier = earlier.filter(approved_at__lte=edition.approved_at).exclude(pk=edition.pk)
    before, found = Edition(edition.starts_on, tuple(each.amendment for each in earlier)), []
    for key, parameter in edition.rules.parameters.items():
        if key in edition.values:
            found += _differences(say(parameter.label), before[parameter], edition.amendment.entry(parameter))
    return found


def sectors_after(edition: RuleEdition) -> tuple[str, ...]:
    """The sectors that a new map leaves, so that the approver can spot one that is there under two names."""
    maps = (
        parameter.parse(edition.values[key])
        for key, parameter in edition.rules.parameters.items()
        if key in edition.values and parameter.new_entry and is_map_of_sectors(parameter)
    )
    return tuple(sector for mapping in maps for sector, _members in groups_of(mapping))


def _differences(label: str, old: Any, entry: Dated[Any]) -> list[Difference]:
    new, basis = entry.value, str(STANDINGS[entry.basis])
    if not isinstance(new, dict):
        return [Difference(label, value_text(old), value_text(new), basis)]
    return [
        Difference(
            gettext("%(label)s: %(value)s") % {"label": label, "value": term(key)},
            term(old.get(key, "–")),
            term(new[key]),
            basis,
        )
        for key in old | new
        if old.get(key) != new[key]
    ]


def _line(parameter: Parameter[Any], entry: Dated[Any], text_of: Callable[[Any], str], *, is_in_force: bool) -> Line:
    titles = {str(known.title): known.title for index in INDICES.values() for known in index.ready_made_editions}
    is_map = is_map_of_sectors(parameter)
    return Line(
        entry.starts_on if entry.starts_on > date.min else None,
        "" if is_map else text_of(entry.value),
        groups_of(entry.value) if is_map else [],
        built_in_source(entry.source) if entry in parameter.history else say(titles.get(entry.source, entry.source)),
        str(STANDINGS[entry.basis]),
        is_in_force,
    )
