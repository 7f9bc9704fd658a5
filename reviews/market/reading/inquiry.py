"""The record of reading one file: its faults, its warnings, what was assumed and what must be asked."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Literal, Self

from calculation.messages import Message, Refusal, message
from reviews.market.reading.cells.text import folded, not_one_of
from reviews.market.reading.limits import Budget
from reviews.market.reading.results import EVERY_FILE, Answers, Finding, Question, Reading

MOST_FAULTS_IN_A_FILE = 50
MOST_OF_A_KIND = 20


class Stopped(Exception):
    """The file is not read further. It has no rows, or the reason is on record as a fault or an open question."""


@dataclass
class Inquiry:
    file: str
    reading: Reading
    answers: Answers
    budget: Budget
    assumptions: list[Message] = field(default_factory=list)
    faults: int = 0
    waiting: bool = False
    code_places: frozenset[tuple[str, str]] = frozenset()

    def about(self, file: str) -> Self:
        """An inquiry into another file of the same reading, or into a sheet of this one."""
        return replace(self, file=file, assumptions=list(self.assumptions), faults=0, waiting=False)

    def fault(self, problem: Message, row: int | None = None, column: str | None = None) -> None:
        self.reading.faults.append(Finding(problem, self.file, row, column))
        self.faults += 1
        if self.faults == MOST_FAULTS_IN_A_FILE:
            enough = message("Reading stopped after %(count)s faults.", count=self.faults)
            self.reading.faults.append(Finding(enough, self.file))
            raise Stopped

    def warn(self, doubt: Message, row: int | None = None, column: str | None = None, code: str | None = None) -> None:
        self.reading.warnings.append(Finding(doubt, self.file, row, column, code))

    def assume(self, assumption: Message) -> None:
        if assumption not in self.assumptions:
            self.assumptions.append(assumption)

    def given(self, key: str) -> str:
        """The answer for this file, else for what contains it, else for every file."""
        scope = self.file
        while scope and not self.answers.get(scope, {}).get(key):
            scope = scope.rpartition("/")[0]
        return str(self.answers.get(scope or EVERY_FILE, {}).get(key) or "").strip()

    def is_given_for_all(self, key: str) -> bool:
        """Whether the answer is one for every file, as a flag is."""
        return bool(self.given(key)) and self.given(key) == self.answers.get(EVERY_FILE, {}).get(key)

    def ask(
        self,
        key: str,
        prompt: Message,
        *,
        choices: tuple[tuple[str, Message], ...] = (),
        read: Callable[[str], object] | None = None,
        input: Literal["text", "date"] = "text",  # noqa: A002 (HTML's word)
        default: str = "",
        suggestion: str = "",
    ) -> str:
        """The answer, checked by `read` or against `choices`. If there is none it is empty, and `settle` will stop."""
        answer = self.given(key) or default
        try:
            answer = answer and (str(read(answer)) if read else _chosen(answer, choices))
        except Refusal as refusal:
            self.fault(message("The answer for “%(key)s” cannot be used: %(why)s", key=key, why=refusal.message))
            answer, default, suggestion = "", "", answer
        self.reading.questions.append(Question(self.file, key, prompt, choices, input, not default, answer, suggestion))
        self.waiting |= not answer
        return answer

    def settle(self) -> None:
        """Stop here if a question is open or a fault was found."""
        if self.waiting or self.faults:
            raise Stopped


def _chosen(answer: str, choices: tuple[tuple[str, Message], ...]) -> str:
    values = [value for value, _ in choices]
    alike = [value for value in values if folded(value) == folded(answer)]
    if answer not in values and len(alike) != 1:
        raise not_one_of(answer, values)
    return answer if answer in values else alike[0]


def abridged(findings: list[Finding]) -> list[Finding]:
    """A thousand files with one flaw give a few findings and a count."""
    kept = []
    left_out: dict[str, Finding] = {}
    seen: Counter[str] = Counter()
    for finding in findings:
        seen[finding.message.text] += 1
        if seen[finding.message.text] <= MOST_OF_A_KIND:
            kept.append(finding)
        else:
            left_out.setdefault(finding.message.text, finding)
    for text, first in left_out.items():
        count = seen[text] - MOST_OF_A_KIND
        summary = message(
            "%(problem)s (Cases of this kind from here on: %(count)s.)", problem=first.message, count=count
        )
        kept.append(replace(first, message=summary, code=None) if count > 1 else first)
    return kept
