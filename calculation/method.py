"""An index's method for the public: each clause of its guidebook, in our own words."""

import re
import unicodedata
from dataclasses import dataclass
from datetime import date

from calculation.messages import Message
from calculation.parameters import Basis


@dataclass(frozen=True)
class Clause:
    """One rule. Its words hold no number that an edition can change: they stand beside it, as parameters.

    `number` is the guidebook's, as a `Reason` cites it, and is empty for a rule that has no clause of its own.
    `covers` are the other numbers that lead here. `numbers` and `percentages` are keys of the index's parameters.
    """

    number: str
    title: Message
    rule: Message
    bases: tuple[Basis, ...] = (Basis.GUIDEBOOK,)
    numbers: tuple[str, ...] = ()
    percentages: tuple[str, ...] = ()
    covers: tuple[str, ...] = ()

    @property
    def anchors(self) -> list[str]:
        return [anchor(number) for number in (self.number, *self.covers) if number]


@dataclass(frozen=True)
class Chapter:
    title: Message
    clauses: tuple[Clause, ...]


@dataclass(frozen=True)
class Method:
    """`guidebook_date` names the edition of the provider's guidebook whose numbering the clauses follow."""

    guidebook_date: date | None = None
    chapters: tuple[Chapter, ...] = ()

    @property
    def clauses(self) -> list[Clause]:
        return [clause for chapter in self.chapters for clause in chapter.clauses]

    def explains(self, number: str) -> bool:
        return any(anchor(number) in clause.anchors for clause in self.clauses)


def anchor(number: str) -> str:
    """A clause's place on the method page: 2(3)④ii is at `clause-2-3-4-ii`."""
    parts = re.findall(r"[0-9]+|[A-Za-z]+|[①-⑳]", number)
    return unicodedata.normalize("NFKC", "-".join(["clause", *parts])).lower()
