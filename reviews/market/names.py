"""What stocks are called."""

from collections.abc import Collection, Iterable
from datetime import date

from django.utils.translation import get_language

from reviews.market.known import load_facts
from reviews.market.models import Security


def stock_names(codes: Collection[str] | None = None, language: str | None = None) -> dict[str, str]:
    """Each code's latest name in the language (by default the active one), else in the other. One query."""
    securities = Security.objects.all() if codes is None else Security.objects.filter(code__in=codes)
    preferred_first = ("name_ja", "name") if (language or get_language()) == "ja" else ("name", "name_ja")
    return {code: name or other for code, name, other in securities.values_list("code", *preferred_first)}


def names_on(codes: Iterable[str], day: date) -> dict[str, Security]:
    """Each stock under the names that it has on `day`. A company that lists later goes by its first ones."""
    facts = load_facts()
    named = {code: facts.names(code, day) for code in codes}
    return {code: Security(code, name, name_ja) for code, (name, name_ja) in named.items()}
