"""Naming the stocks in a proposal's title. The rules know only codes."""

from collections.abc import Iterator

from calculation.messages import Message
from reviews.market.models import Security

Names = dict[str, dict[str, str]]

_PLACES_FOR_CODES = {"code", "new"}


def names_in(title: Message) -> Names:
    securities = Security.objects.filter(code__in=set(_codes(title)))
    return {each.code: {"name": each.name, "name_ja": each.name_ja} for each in securities}


def with_names(title: Message, names: Names) -> Message:
    def named(place: str, value: str | Message) -> str | Message:
        if isinstance(value, Message):
            return with_names(value, names)
        return str(Security(value, **names[value])).strip() if place in _PLACES_FOR_CODES and value in names else value

    return Message(title.text, {place: named(place, value) for place, value in title.values.items()})


def _codes(title: Message) -> Iterator[str]:
    for place, value in title.values.items():
        if isinstance(value, Message):
            yield from _codes(value)
        elif place in _PLACES_FOR_CODES:
            yield value
