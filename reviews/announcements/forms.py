"""The forms for the words that the office writes itself."""

from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from reviews.announcements.languages import LANGUAGES
from reviews.announcements.models import Letterhead
from reviews.committee.forms.steps import LONGEST_TEXT
from reviews.committee.models import Proposal

_LONGEST_NAME = 60


class CoveringForm(forms.Form):
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, proposal: Proposal, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.auto_id = "covering-%s"
        self.initial = {"revision": proposal.revision_number, **proposal.covering_texts}
        for language, name in settings.LANGUAGES:
            self.fields[language] = _text_field(name, language)

    @property
    def texts(self) -> dict[str, str]:
        return {language: self.cleaned_data[language] for language in LANGUAGES}


class LetterheadForm(forms.Form):
    shows_ranks = forms.BooleanField(
        label=_("Give ranks and counts in the reasons"),
        required=False,
        help_text=_("Otherwise a reason names only the rule and the sector."),
    )

    def __init__(self, letterhead: Letterhead, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["shows_ranks"] = letterhead.shows_ranks
        for language in LANGUAGES:
            self.fields |= {
                f"issuer_{language}": forms.CharField(
                    label=_("Issuer’s name"),
                    required=False,
                    max_length=_LONGEST_NAME,
                    widget=forms.TextInput(attrs={"lang": language}),
                ),
                f"contact_{language}": _text_field(_("Contact"), language),
                f"disclaimer_{language}": _text_field(_("Disclaimer"), language),
            }
            for name in Letterhead.TEXTS:
                self.initial[f"{name}_{language}"] = getattr(letterhead, name).get(language)

    @property
    def by_language(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [
            (label, [self[f"{name}_{language}"] for name in Letterhead.TEXTS]) for language, label in settings.LANGUAGES
        ]

    @property
    def texts(self) -> dict[str, dict[str, str]]:
        return {
            name: {language: self.cleaned_data[f"{name}_{language}"] for language in LANGUAGES}
            for name in Letterhead.TEXTS
        }


def _text_field(label: Any, language: str) -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 3, "lang": language})
    return forms.CharField(label=label, required=False, max_length=LONGEST_TEXT, widget=widget)
