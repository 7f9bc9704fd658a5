"""Finding words in the log.

An entry holds its sentence as a template and values, which no database can search as they read. So each entry is
put into words here, in every language, as it streams past.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial

from django.db.models import QuerySet
from django.utils import translation

from calculation.messages import Message
from reviews.announcements.languages import LANGUAGES
from reviews.announcements.search import fold
from reviews.core.encoding import from_json
from reviews.core.models import AuditEntry
from reviews.operations.log.labels import action_name
from reviews.operations.log.subjects import subject_titles

_CHECKSUM = re.compile(r"[0-9a-f]{64}")
# Any four digits, such as a stock's code, turn up in some checksum by chance.
_SHORTEST_CHECKSUM = 12


class _Wording:
    """Puts entries into words in one language."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._translate = cache(partial(self._in_language, translation.gettext))
        self._name_action = cache(partial(self._in_language, action_name))
        with translation.override(language):
            self._titles = subject_titles()

    def of(self, action: str, subject: str, sentence: Message) -> str:
        return f"{self._name_action(action)}|{self._titles.get(subject, '')}|{sentence.render(self._translate)}"

    def _in_language(self, word: Callable[[str], str], text: str) -> str:
        with translation.override(self._language):
            return word(text)


def matching_ids(entries: QuerySet[AuditEntry], text: str) -> list[int]:
    """The entries that hold every word of the text, whatever its case, width or kana, in their order."""
    words = [fold(word) for word in text.split()]
    wordings = [_Wording(language) for language in LANGUAGES]
    rows = entries.values_list("pk", "action", "subject", "summary", "details", "hash")
    # Most entries repeat an earlier one's words.
    folded, found = lru_cache(maxsize=10_000)(fold), []
    for pk, action, subject, summary, details, own_hash in rows.iterator():
        sentence = from_json(summary, Message)
        texts = [own_hash, *_texts(details), *(each.of(action, subject, sentence) for each in wordings)]
        prose = "|".join(folded(each) for each in texts if not _CHECKSUM.fullmatch(each))
        if all(word in prose or (len(word) >= _SHORTEST_CHECKSUM and word in "|".join(texts)) for word in words):
            found.append(pk)
    return found


def _texts(details: object) -> Iterator[str]:
    match details:
        case str():
            yield details
        case dict():
            yield from _texts(list(details.values()))
        case list():
            for each in details:
                yield from _texts(each)
