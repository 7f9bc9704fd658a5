"""How a notice writes dates, stocks and lists, in the active language."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime

from django.utils import dateformat
from django.utils.translation import pgettext

from calculation.messages import Message
from reviews.announcements.languages import active_language
from reviews.core.clock import TOKYO
from reviews.core.wording import say
from reviews.market.models import Security

# The places in a rule's sentence that hold a stock's code.
_PLACES_FOR_CODES = {"code", "new", "successor", "parent"}
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def formal_date(day: date) -> str:
    """1 April 2026, or 2026年4月1日（水）."""
    return dateformat.format(day, pgettext("formal date", "j F Y"))


def formal_date_with_weekday(day: date) -> str:
    return dateformat.format(day, pgettext("formal date", "l, j F Y"))


def formal_moment(moment: datetime) -> str:
    local = moment.astimezone(TOKYO)
    return pgettext("notice", "%(day)s, %(time)s JST") % {"day": formal_date(local.date()), "time": f"{local:%H:%M}"}


def formal_if_date(text: str) -> str:
    if _ISO_DATE.fullmatch(text):
        with suppress(ValueError):
            return formal_date(date.fromisoformat(text))
    return text


def listed(items: Sequence[str]) -> str:
    """A, B and C."""
    if len(items) == 1:
        return items[0]
    first = pgettext("between the items of a list", ", ").join(items[:-1])
    return pgettext("list of items", "%(first)s and %(last)s") % {"first": first, "last": items[-1]}


def run_together(sentences: Iterable[str]) -> str:
    """Japanese has no space between sentences."""
    return ("" if active_language() == "ja" else " ").join(filter(None, sentences))


def codes_named_in(sentence: Message) -> set[str]:
    codes = set()
    for place, value in sentence.values.items():
        if isinstance(value, Message):
            codes |= codes_named_in(value)
        elif place in _PLACES_FOR_CODES and value.isalnum():
            codes.add(value)
    return codes


@dataclass(frozen=True)
class Phrasing:
    """`securities` holds each stock that the notice names, under its names on the day of publication."""

    securities: Mapping[str, Security]

    def name(self, code: str) -> str:
        return self.securities[code].display_name if code in self.securities else ""

    def stock(self, code: str) -> str:
        if not (name := self.name(code)):
            return code
        return pgettext("a stock in a sentence", "%(name)s (%(code)s)") % {"name": name, "code": code}

    def stocks(self, codes: Iterable[str]) -> str:
        return listed([self.stock(code) for code in codes])

    def say(self, sentence: Message | str | None) -> str:
        """A rule's sentence, with formal dates for its ISO ones and a name for each code."""
        return say(self._formal(sentence) if isinstance(sentence, Message) else sentence)

    def _formal(self, sentence: Message) -> Message:
        return Message(sentence.text, {place: self._value(place, value) for place, value in sentence.values.items()})

    def _value(self, place: str, value: str | Message) -> str | Message:
        if isinstance(value, Message):
            return self._formal(value)
        return self.stock(value) if place in _PLACES_FOR_CODES else formal_if_date(value)
