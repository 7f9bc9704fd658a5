"""Previewing and importing files."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from pathlib import PurePosixPath

import msgspec

from calculation.messages import Message, message, verbatim
from reviews.core import clock
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.market.checks.levels import replaced_levels
from reviews.market.importing.disclosures import follow_disclosures
from reviews.market.importing.draft import Draft
from reviews.market.importing.inspection import Faulty, inspect
from reviews.market.importing.merging import merge_tables, note_listings
from reviews.market.importing.previews import forecast_closes
from reviews.market.importing.prices import merge_prices
from reviews.market.importing.provenance import note_file_warnings
from reviews.market.importing.reporting import describe
from reviews.market.importing.storing import store
from reviews.market.known import latest_import_id
from reviews.market.models import ColumnMapping, Import
from reviews.market.reading import EVERY_FILE, SCHEMAS, Answers, Kind, Reading, Source, read_sources
from reviews.market.report import Asked, Choice, Preview, Recognised, Report, StalePreview

Progress = Callable[[int, Message], None]
_CONTAINERS = frozenset({".zip", ".xls", ".xlsx", ".xlsm", ".ods"})


def _silent(percent: int, step: Message) -> None:
    """Progress that nobody watches."""


class Delivery:
    """Some files, read once. Reading and checking take no lock; only storing does."""

    def __init__(
        self,
        sources: Sequence[Source],
        answers: Answers | None = None,
        progress: Progress = _silent,
        received_at: datetime | None = None,
    ) -> None:
        self.received_at = received_at or clock.now()
        self.answers, self.progress = answers or {}, progress
        mappings = dict(ColumnMapping.objects.values_list("signature", "answers"))
        self.reading: Reading = read_sources(sources, self.answers, mappings, self._on_file)

    def preview(self) -> Preview:
        questions = msgspec.convert(self.reading.questions, tuple[Asked, ...], from_attributes=True)
        preview = Preview(latest_import_id(), self._with_files(Report()), questions=questions)
        if not self.reading.is_ready:
            return replace(preview, faults=tuple(fault.located for fault in self.reading.faults))
        try:
            draft = self._draw_up()
        except Faulty as refusal:
            return replace(preview, faults=tuple(refusal.faults))
        report = self._with_files(describe(draft))
        self.progress(90, message("Calculating the closes"))
        return replace(
            preview,
            base=draft.base,
            report=report,
            fingerprint=draft.fingerprint,
            codes=tuple(draft.codes),
            closes=forecast_closes(draft),
        )

    def store(
        self, by: User | None = None, *, previewed: str = "", then: Callable[[Import], object] = bool
    ) -> tuple[Import | None, Report]:
        """Store all or nothing; no import is recorded if nothing is new. `then` runs in the same transaction.

        `previewed` is the fingerprint that the user agreed to.
        """
        if not self.reading.is_ready:
            raise Faulty([fault.located for fault in self.reading.faults] or list(self._unanswered()))
        draft = self._draw_up()
        self.progress(90, message("Storing"))
        with exclusive():
            if draft.base != latest_import_id():
                draft = self._draw_up()
            if previewed and previewed != draft.fingerprint:
                raise StalePreview
            for signature, answers in self.reading.mappings.items():
                ColumnMapping.objects.update_or_create(signature=signature, defaults={"answers": answers})
            report = self._with_files(describe(draft))
            if not draft.changed_tables:
                return None, report
            delivery = store(draft, Import(created_by=by), report, self._summary())
            then(delivery)
        return delivery, report

    def _draw_up(self) -> Draft:
        draft = Draft(self.received_at)
        self.progress(40, message("Comparing with the stored data"))
        merge_tables(draft, self.reading.tables)
        follow_disclosures(draft)
        note_listings(draft, self.reading.tables)
        merge_prices(draft, self.reading.of_kind(Kind.PRICES), self._on_month)
        draft.suspicions += replaced_levels(draft)
        note_file_warnings(draft, self.reading)
        self.progress(80, message("Checking for warnings"))
        return inspect(draft)

    def _on_file(self, done: int, total: int, name: str) -> None:
        self.progress(40 * done // max(total, 1), message("Reading %(file)s", file=name))

    def _on_month(self, month: date, share: float) -> None:
        self.progress(45 + int(35 * share), message("Merging the prices of %(year)s", year=month.year))

    def _with_files(self, report: Report) -> Report:
        files = (
            Recognised(
                table.file, table.layout, SCHEMAS[table.kind].label, len(table), tuple(table.assumptions), table.span
            )
            for table in self.reading.tables
        )
        return replace(report, files=tuple(files), choices=tuple(self._choices()))

    def _choices(self) -> Iterator[Choice]:
        for question in self.reading.questions:
            given = (
                each for file, each in self.answers.items() if file == EVERY_FILE or question.file.startswith(file)
            )
            if question.answer and any(each.get(question.key) for each in given):
                answer = dict(question.choices).get(question.answer, verbatim(question.answer))
                yield Choice(question.file, question.prompt, answer)

    def _unanswered(self) -> Iterator[Message]:
        for question in self.reading.open_questions:
            yield message("%(file)s: %(problem)s", file=question.file, problem=question.prompt)

    def _summary(self) -> Message:
        names = list(dict.fromkeys(_short_name(table.file) for table in self.reading.tables))
        return message("Imported %(files)s.", files=", ".join(names[:10]) + (", …" if names[10:] else ""))


def _short_name(file: str) -> str:
    """Without its folders. A sheet or a member goes by its workbook or zip."""
    parts = file.split("/")
    return next((part for part in parts if PurePosixPath(part).suffix.lower() in _CONTAINERS), parts[-1])
