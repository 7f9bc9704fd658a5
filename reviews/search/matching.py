"""What it takes for a text or a stock to match a search."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from functools import cached_property, lru_cache

from django.conf import settings
from django.utils import translation

from calculation.facts import Facts
from calculation.messages import Message
from reviews.announcements.search import fold
from reviews.core.wording import say

_folded = lru_cache(maxsize=32_768)(fold)


@dataclass(frozen=True)
class Query:
    """Words in any order. Hiragana and katakana, full and half width, and letter case are all alike."""

    text: str

    @cached_property
    def words(self) -> list[str]:
        return [fold(word) for word in self.text.split()]

    def is_in(self, *texts: str | None) -> bool:
        folded = _folded("|".join(filter(None, texts)))
        return bool(self.words) and all(word in folded for word in self.words)

    def distance_from(self, *texts: str) -> int:
        """0 if one of the texts is the query, 1 if one starts with it, and otherwise 2."""
        whole, folded = "".join(self.words), [_folded(text) for text in texts]
        if whole in folded:
            return 0
        return 1 if any(text.startswith(whole) for text in folded) else 2


@dataclass(frozen=True)
class Stock:
    code: str
    name: str
    name_ja: str

    @property
    def names(self) -> list[str]:
        """The name in the active language first."""
        ordered = (self.name_ja, self.name) if translation.get_language() == "ja" else (self.name, self.name_ja)
        return [name for name in dict.fromkeys(ordered) if name]


def find_stocks(query: Query, sources: Iterable[Facts], day: date) -> list[Stock]:
    """The stocks with a matching code, ISIN or name, earlier names included. The closest come first."""
    found: dict[str, Stock] = {}
    for facts in sources:
        for row in facts.classifications:
            if row.code not in found and (query.is_in(row.code, row.name, row.name_ja) or _is_isin(query, row.isin)):
                found[row.code] = Stock(row.code, *facts.names(row.code, day))
    return sorted(found.values(), key=lambda stock: (query.distance_from(stock.code, *stock.names), stock.code))


def in_every_language(*texts: Message) -> list[str]:
    wordings = []
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            wordings += [say(text) for text in texts]
    return wordings


def _is_isin(query: Query, isin: str | None) -> bool:
    """Only a whole one counts, since its digits would pass for many a code."""
    return isin is not None and query.words == [isin.casefold()]
