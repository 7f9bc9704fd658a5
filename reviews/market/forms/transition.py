"""The forms of TOPIX's transition. Each takes a list of codes as people paste it."""

import re
from contextlib import suppress
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from calculation.messages import Refusal
from reviews.core.forms import DateInput
from reviews.market.reading.cells.codes import read_code
from reviews.market.reading.cells.text import shown

_SEPARATORS = re.compile(r"[\s,;、，]+")


class CodesField(forms.CharField):
    """Each line is a run of codes, or one code among other words such as its name. The first may be a heading."""

    def __init__(self) -> None:
        super().__init__(
            label=_("Codes"),
            help_text=_("Paste JPX’s list: codes parted by spaces, commas or lines, or one code a line with its name."),
            widget=forms.Textarea({"rows": 6, "spellcheck": "false"}),
        )

    def clean(self, value: Any) -> list[str]:
        found: set[str] = set()
        for number, line in enumerate(super().clean(value).splitlines(), 1):
            words = [word.strip('"') for word in _SEPARATORS.split(line) if word.strip('"')]
            codes = _codes_among(words)
            is_heading = number == 1 and not re.search(r"\d", line)
            if len(codes) not in {1, len(words)} and not is_heading:
                text = gettext("Line %(number)s, “%(line)s”, is neither a run of codes nor one code with its name.")
                raise forms.ValidationError(text % {"number": number, "line": shown(line)})
            found.update(codes)
        if not found:
            raise forms.ValidationError(gettext("Enter at least one code, such as 7203 or 285A."))
        return sorted(found)


class ScheduleForm(forms.Form):
    codes = CodesField()
    announced_on = forms.DateField(
        label=_("Announced on"),
        help_text=_("The day on which JPX published the list. The schedule is public from then."),
        widget=DateInput,
    )


class StopForm(forms.Form):
    codes = CodesField()
    reason = forms.CharField(label=_("Source"), max_length=500, help_text=_("Where this was announced."))


def _codes_among(words: list[str]) -> list[str]:
    """A word of a name, such as 3COM, can have the shape of a code. A real code has a digit in third place."""
    codes = []
    for word in words:
        with suppress(Refusal):
            if (code := read_code(word))[2].isdigit():
                codes.append(code)
    return codes
