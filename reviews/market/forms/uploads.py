"""Choosing files, and answering what they do not say."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from calculation.messages import Refusal
from reviews.core.encoding import digest
from reviews.core.forms import DateInput
from reviews.core.wording import say
from reviews.market.forms.entries import options
from reviews.market.reading.limits import Budget
from reviews.market.report import Asked

# A question that this many files share is asked once, unless each file has an answer of its own.
_SHARED_BY = 4
_PARTICULAR = {"code", "date"}
_MOST_OPEN, _MOST_ANSWERED = 200, 60


class _ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class _ManyFilesField(forms.FileField):
    widget = _ManyFilesInput

    def clean(self, data: Any, initial: Any = None) -> "list[UploadedFile[bytes]]":
        clean_one = super().clean
        files = [clean_one(file) for file in data or [None]]
        try:
            Budget().spend(unpacked_bytes=sum(file.size for file in files))
        except Refusal as refusal:
            raise forms.ValidationError(say(refusal.message)) from None
        return files


class UploadForm(forms.Form):
    chosen = _ManyFilesField(
        label=gettext_lazy("Files"),
        allow_empty_file=True,
        help_text=gettext_lazy("CSV, Excel, JSON or Parquet, as you got them. Zip more than 100 files."),
    )


class AnswersForm(forms.Form):
    def __init__(self, questions: Sequence[Asked], data: Any = None) -> None:
        super().__init__(data)
        groups = _grouped(questions)
        open_ones = [group for group in groups if group[0].is_open][:_MOST_OPEN]
        answered = [group for group in groups if not group[0].is_open][:_MOST_ANSWERED]
        shown = sorted(open_ones + answered, key=lambda group: questions.index(group[0]))
        self.groups = {f"q{digest([group[0].file, group[0].key])[:12]}": group for group in shown}
        self.has_open_questions = bool(open_ones)
        for name, group in self.groups.items():
            self.fields[name] = _field(group[0])

    def sections(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        """The fields under the names of their files."""
        by_title = defaultdict(list)
        for name, (first, *others) in self.groups.items():
            shared = _("%(file)s and %(count)s more files") % {"file": first.file, "count": len(others)}
            by_title[shared if others else first.file].append(self[name])
        yield from by_title.items()

    @property
    def answers(self) -> dict[str, dict[str, str]]:
        """Only what the user decided. What the readers assumed stays an assumption."""
        answers: dict[str, dict[str, str]] = defaultdict(dict)
        for name, group in self.groups.items():
            given = str(self.cleaned_data[name] or "")
            for question in group:
                if given != question.answer:
                    answers[question.file][question.key] = given
        return answers


def _grouped(questions: Sequence[Asked]) -> list[list[Asked]]:
    alike = defaultdict(list)
    for question in questions:
        own = question.file if question.key in _PARTICULAR else ""
        alike[digest([question.key, question.choices, question.answer, own])].append(question)
    return [
        group for same in alike.values() for group in ([same] if len(same) >= _SHARED_BY else [[one] for one in same])
    ]


def _field(question: Asked) -> forms.Field:
    common: dict[str, Any] = {
        "label": say(question.prompt),
        "required": question.required,
        "initial": question.answer or question.suggestion,
    }
    if question.choices:
        return forms.ChoiceField(choices=options(question.choices), **common)
    if question.input == "date":
        return forms.DateField(widget=DateInput, input_formats=["%Y-%m-%d"], **common)
    return forms.CharField(max_length=2000, **common)
