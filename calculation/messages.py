"""Sentences kept as data, so that whoever shows them can choose the language."""

import operator
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Message:
    """An English template with `%(name)s` places, and the values that fill them."""

    text: str
    values: dict[str, "str | Message"] = field(default_factory=dict)

    def render(
        self, translate: Callable[[str], str] = str, fill: Callable[[str, dict[str, str]], str] = operator.mod
    ) -> str:
        """`fill` puts the values into the translated template."""
        filled = {
            name: value.render(translate, fill) if isinstance(value, Message) else value
            for name, value in self.values.items()
        }
        template = translate(self.text)
        return fill(template, filled) if filled else template

    def __str__(self) -> str:
        return self.render()


def message(text: str, /, **values: object) -> Message:
    """Build a message. `text` must be a literal: the translation catalogue is read off these calls."""
    return Message(text, {name: value if isinstance(value, Message) else str(value) for name, value in values.items()})


def verbatim(text: str) -> Message:
    """Someone's own words, which are neither translated nor read as a template."""
    return Message("%(text)s", {"text": text})


def bilingual(english: str, japanese: str) -> Message:
    """A name that someone gave in both languages. The Japanese catalogue picks the second."""
    return message("%(in_english)s", in_english=english, in_japanese=japanese)


class Refusal(Exception):
    """Something cannot be done. The message names the cause and, where there is one, the way out."""

    def __init__(self, text: str | Message, /, **values: object) -> None:
        self.message = text if isinstance(text, Message) else message(text, **values)
        super().__init__(self.message)
