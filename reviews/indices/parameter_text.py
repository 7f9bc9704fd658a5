"""Parameters and their values in words."""

import re
from collections import defaultdict
from datetime import time
from decimal import Decimal
from enum import Enum
from typing import Any

from django.utils.translation import gettext, gettext_lazy, pgettext

from calculation.nikkei225.review_parameters import JAPANESE_NAMES
from calculation.parameters import Basis, Parameter
from calculation.rounding import plain
from calculation.vocabulary import NIKKEI_INDUSTRIES, NIKKEI_SECTORS, TSE_SECTORS
from reviews.core.wording import listed, say

STANDINGS = {
    Basis.GUIDEBOOK: gettext_lazy("Guidebook"),
    Basis.CHECKED: gettext_lazy("Checked against published results"),
    Basis.ASSUMED: gettext_lazy("Assumed"),
    Basis.HOUSE: gettext_lazy("House rule"),
}

_OPTIONS = {"total": gettext_lazy("The total"), "daily_mean": gettext_lazy("The daily mean")}
# The words in the built-in sources, around their clause numbers.
_SOURCE_WORDS = {
    "Guidebook, note to the record of changes": gettext_lazy("Guidebook, note to the record of changes"),
    "Guidebook": gettext_lazy("Guidebook"),
    "Nikkei 225 guidebook": gettext_lazy("Nikkei 225 guidebook"),
    "Bank Top 10 guidebook": gettext_lazy("Bank Top 10 guidebook"),
    "TOPIX Banks High Dividend guidebook": gettext_lazy("TOPIX Banks High Dividend guidebook"),
    "Selection Rules": gettext_lazy("Selection Rules"),
    "Spin-Offs": gettext_lazy("Spin-Offs"),
    "notes 3 and 4": gettext_lazy("notes 3 and 4"),
    "Press reports": gettext_lazy("Press reports"),
    "Common practice": gettext_lazy("Common practice"),
    "Office practice": gettext_lazy("Office practice"),
    "JPX practice": gettext_lazy("JPX practice"),
    "Nikkei practice": gettext_lazy("Nikkei practice"),
    "Nikkei's practice since July 2025": gettext_lazy("Nikkei's practice since July 2025"),
    "Published net total return values": gettext_lazy("Published net total return values"),
    "Published total return values": gettext_lazy("Published total return values"),
    "Published closes of 2022": gettext_lazy("Published closes of 2022"),
    "Tokyo Stock Exchange trading hours": gettext_lazy("Tokyo Stock Exchange trading hours"),
}
_TERMS = NIKKEI_INDUSTRIES | NIKKEI_SECTORS


def term(name: str) -> str:
    """An industry or a sector in the reader's language. One that the office named itself stays as it is."""
    if name in TSE_SECTORS:
        return f"{name} {say(TSE_SECTORS[name].label)}"
    return say(_TERMS[name].label) if name in _TERMS else name


def built_in_source(source: str) -> str:
    worded = re.sub("|".join(map(re.escape, _SOURCE_WORDS)), lambda words: str(_SOURCE_WORDS[words[0]]), source)
    return _separator().join(listed(part.split(", ")) for part in worded.split("; "))


def value_text(value: object) -> str:
    match value:
        case bool():
            return gettext("Yes") if value else gettext("No")
        case Enum():
            return str(_OPTIONS.get(value.value, value.value))
        case Decimal():
            return f"{Decimal(plain(value)):,f}"
        case int():
            return f"{value:,}"
        case time():
            return f"{value:%H:%M}"
        case tuple():
            return _separator().join(value_text(member) for member in value)
        case dict():
            return _separator().join(f"{name} = {other}" for name, other in sorted(value.items())) or "–"
        case str():
            return term(value)
        case _:
            return str(value)


def percent_text(fraction: Decimal) -> str:
    return f"{value_text(fraction * 100)}%"


def _separator() -> str:
    """Not a comma in English, where some sectors' names hold one."""
    return pgettext("between names", "; ")


def is_map_of_sectors(parameter: Parameter[Any]) -> bool:
    return isinstance(parameter.history[0].value, dict) and parameter is not JAPANESE_NAMES


def groups_of(mapping: dict[str, str]) -> list[tuple[str, str]]:
    """A map turned round: each value with the keys that lead to it."""
    keys = defaultdict(list)
    for key, value in mapping.items():
        keys[value].append(key)
    return [(term(value), value_text(tuple(sorted(members)))) for value, members in sorted(keys.items())]
