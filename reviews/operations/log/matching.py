"""Finding words in the log.

An entry holds its sentence as a template and values, which no database can search as they read. So each entry is
put into words here, in every language, as it streams past.
"""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial

from django.conf import settings
from django.db.models import QuerySet
from django.utils import translation

from calculation.messages import Message
from reviews.announcements.search import fold
from reviews.core.encoding import from_json
from reviews.core.models import AuditEntry
from reviews.operations.log.labels import action_name

_CHECKSUM = re.compile(r"[0-9a-f]{64}")
# Any four digits, such as a stock's code, turn up in some checksum by chance.
_SHORTEST_CHECKSUM = 12


def matching_ids(entries: QuerySet[AuditEntry], text: str) -> list[int]:
    """The entries that hold every word of the text, whatever its case, width or kana, in their order."""
    words = [fold(word) for word in text.split()]
    translators = [cache(partial(_in_language, code, translation.gettext)) for code, _ in settings.LANGUAGES]
    action_names = cache(_action_names)
    found = []
    rows = entries.values_list("pk", "action", "summary", "details", "hash")
    for pk, action, summary, details, own_hash in rows.iterator():
        sentence = from_json(summary, Message)
        parts = [*(sentence.render(each) for each in translators), action_names(action), *_texts(details), own_hash]
        whole = fold("|".join(parts))
        prose = _CHECKSUM.sub("", whole)
        if all(word in (prose if len(word) < _SHORTEST_CHECKSUM else whole) for word in words):
            found.append(pk)
    return found


def _in_language(language: str, word: Callable[[str], str], text: str) -> str:
    with translation.override(language):
        return word(text)


def _action_names(action: str) -> str:
    return "|".join(_in_language(code, action_name, action) for code, _ in settings.LANGUAGES)


def _texts(details: object) -> Iterator[str]:
    match details:
        case str():
            yield details
        case dict():
            yield from _texts(list(details.values()))
        case list():
            for each in details:
                yield from _texts(each)
