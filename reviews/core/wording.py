import re
from collections.abc import Iterable

from django.utils.translation import get_language, gettext

from calculation.messages import Message
from reviews.core.formatting import japanese_yen

_IN_MILLIONS = re.compile(r"%\((\w+)\)s百万円")
_LISTS = {"codes", "columns", "dates", "days", "items", "known", "names", "splits"}


def say(text: Message | str | None) -> str:
    """A message in the active language. Plain text is someone's own, and stays as it is."""
    return text.render(gettext, _fill) if isinstance(text, Message) else text or ""


def labelled(label: object, value: object) -> str:
    """“Label: value”, with the active language's colon."""
    return gettext("%(label)s: %(value)s") % {"label": label, "value": value}


def qualified(thing: object, particulars: object) -> str:
    """“Thing (particulars)”, with the active language's brackets."""
    return gettext("%(thing)s (%(particulars)s)") % {"thing": thing, "particulars": particulars}


def listed(things: Iterable[object]) -> str:
    """With the active language's comma between them."""
    return ("、" if get_language() == "ja" else ", ").join(map(str, things))


def _fill(template: str, values: dict[str, str]) -> str:
    """Stored messages hold sums and lists as English writes them.

    Japanese counts in 兆 and 億 rather than in millions, and parts a list with its own comma.
    """
    if not template.isascii() and get_language() == "ja":
        values = {name: value.replace(", ", "、") if name in _LISTS else value for name, value in values.items()}

    def converted(place: re.Match[str]) -> str:
        return japanese_yen(int(values[place[1]].replace(",", "")) * 10**6)

    return _IN_MILLIONS.sub(converted, template) % values
