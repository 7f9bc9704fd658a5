"""A reading from start to end: each source, each of its files, each of their sheets."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace

from calculation.messages import Refusal, message
from reviews.market.reading.accounting import Objection, objections
from reviews.market.reading.cells.text import shown
from reviews.market.reading.files.formats import sheets_of
from reviews.market.reading.files.sheets import Sheet
from reviews.market.reading.files.unpacking import File, refusing_damage, unpack
from reviews.market.reading.flags import contradictions
from reviews.market.reading.headings import Header
from reviews.market.reading.inquiry import Inquiry, Stopped, abridged
from reviews.market.reading.layouts.feeds import VENDOR_PRICES, YAHOO_PRICES
from reviews.market.reading.limits import Budget, OverLimit, check_json_rows
from reviews.market.reading.mapping import is_overruled, likely_header, mapped
from reviews.market.reading.naming import code_places
from reviews.market.reading.prices.repeats import drop_repeats
from reviews.market.reading.recognition import (
    Match,
    glance_at,
    is_heading,
    recognise,
    refined,
    with_dates_headed,
    with_groups_headed,
    with_second_row,
)
from reviews.market.reading.results import EVERY_FILE, Answers, Finding, Reading, Source
from reviews.market.reading.row_checks import check_across
from reviews.market.reading.schema import Kind
from reviews.market.reading.tables import read_tables
from reviews.market.reading.tickers import headers_by_ticker, is_tokyo_stock

Progress = Callable[[int, int, str], object]
MOST_OPTIONAL_QUESTIONS = 30


def read_sources(
    sources: Iterable[Source],
    answers: Answers | None = None,
    mappings: Answers | None = None,
    progress: Progress | None = None,
) -> Reading:
    """Read everything. Bad input gives faults or questions, never an exception.

    `mappings` are those of earlier readings. `progress` hears the bytes read, their total and the file's name.
    """
    reading = Reading()
    reader = _Reader(Inquiry("", reading, answers or {}, Budget()), mappings or {}, progress or (lambda *_: None))
    with suppress(_Abandoned):
        reader.read(sources)
    reading.faults = abridged(reading.faults)
    # Nobody looks over a thousand codes that were taken from file names.
    optional = Counter(question.key for question in reading.questions if not question.required)
    reading.questions = [
        each for each in reading.questions if each.required or optional[each.key] <= MOST_OPTIONAL_QUESTIONS
    ]
    return reading


@contextmanager
def _recorded(inquiry: Inquiry) -> Iterator[None]:
    """A refusal ends one file and becomes its fault. Passing a limit ends the reading."""
    try:
        with refusing_damage():
            yield
    except Refusal as refusal:
        inquiry.reading.faults.append(Finding(refusal.message, inquiry.file))
        if isinstance(refusal, OverLimit):
            raise _Abandoned from None
    except Stopped:
        return


class _Abandoned(Exception):
    """A limit on the whole reading was passed."""


@dataclass
class _Reader:
    root: Inquiry
    remembered: Answers
    progress: Progress
    asked_about: set[str] = field(default_factory=set)
    matches: list[Match] = field(default_factory=list)

    def read(self, sources: Iterable[Source]) -> None:
        files: list[File] = []
        for source in sources:
            with _recorded(inquiry := self.root.about(source.name)):
                files += unpack(source, inquiry)
        self.root.code_places = code_places(file.name for file in files)
        done, total = 0, sum(file.size for file in files)
        for file in files:
            self._read_file(file, done, total)
            done += file.size
        with suppress(Stopped):
            self._compare_files()
        with _recorded(self.root.about(files[0].name if files else "")):
            if (reading := self.root.reading).is_ready:
                reading.faults += contradictions(reading, self.root.answers.get(EVERY_FILE, {}), self.matches)

    def _read_file(self, file: File, done: int, total: int) -> None:
        def advance(count: int) -> None:
            self.progress(done + count, total, file.name)

        with _recorded(inquiry := self.root.about(file.name)):
            strays, sheets = [], 0
            for name, sheet in sheets_of(file, inquiry, is_heading, advance):
                sheets += 1
                with _recorded(own := inquiry.about(f"{file.name}/{name}" if name else file.name)):
                    if not self._read_sheet(sheet, own):
                        strays.append(own)
            if len(strays) == sheets and not file.may_be_prose:
                raise Refusal("No table with a header row was found in the file.")
            for stray in strays:
                stray.warn(message("Left out, because it is not a table."))

    def _read_sheet(self, sheet: Sheet, inquiry: Inquiry) -> bool:
        """False if the sheet holds nothing like a table."""
        sheet = replace(sheet, head=with_groups_headed(with_dates_headed(sheet.head)))
        if by_ticker := headers_by_ticker(sheet.head, inquiry):
            self._read_tickers(sheet, by_ticker, inquiry)
            return True
        match = recognise(sheet.head)
        header = match.header if match else likely_header(sheet.head)
        if header is None:
            return False
        against = []
        if match:
            glance = glance_at(sheet.head, header, inquiry.file)
            match = refined(match, glance)
            against = objections(match, glance)
        if match is None or against or header.signature in self._mappings or is_overruled(match, inquiry):
            match = self._mapped(header, match, against, inquiry)
        if match:
            if match.layout.kind != Kind.PRICES:
                check_json_rows(sheet.json_rows)
            self.matches.append(match := with_second_row(match, sheet.head))
            self.root.reading.tables += read_tables(sheet, match, sheet.below(match.header.last_row), inquiry)
        else:
            inquiry.warn(message("Left out, as answered."))
        return True

    @property
    def _mappings(self) -> Answers:
        return {**self.remembered, **self.root.reading.mappings}

    def _mapped(
        self, header: Header, recognised: Match | None, against: list[Objection], inquiry: Inquiry
    ) -> Match | None:
        """Files with one header share one mapping, so only the first of them is asked about."""
        signature, reading = header.signature, self.root.reading
        mapping = self._mappings.get(signature, {})
        if signature not in self.asked_about or "table" in inquiry.answers.get(inquiry.file, {}):
            self.asked_about.add(signature)
            return mapped(header, mapping, inquiry, recognised, against)
        if signature not in reading.mappings and not reading.is_ready:
            raise Stopped
        asked = len(reading.questions)
        match = mapped(header, mapping, inquiry, recognised, against)
        del reading.questions[asked:]
        return match

    def _read_tickers(self, sheet: Sheet, headers: dict[str, Header], inquiry: Inquiry) -> None:
        batches = list(sheet.below(next(iter(headers.values())).row))
        for ticker, header in headers.items():
            layout = YAHOO_PRICES if ticker.upper().endswith(".T") else VENDOR_PRICES
            match = Match(layout, header, header.positions(layout.columns))
            if not is_tokyo_stock(ticker):
                inquiry.warn(message("“%(ticker)s” is left out, because it is no Tokyo stock.", ticker=shown(ticker)))
            elif len(match.positions) > 1:
                own = inquiry.about(inquiry.file)
                self.root.reading.tables += read_tables(sheet, match, iter(batches), own, ticker)
            else:
                inquiry.warn(message("“%(ticker)s” is left out, because it has no prices.", ticker=shown(ticker)))

    def _compare_files(self) -> None:
        for kind in Kind:
            tables = [table for table in self.root.reading.of_kind(kind) if not table.is_derived]
            if kind == Kind.PRICES and tables:
                drop_repeats(tables, self.root)
            elif len(tables) > 1:
                check_across(tables, self.root)
