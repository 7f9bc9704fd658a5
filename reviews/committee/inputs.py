"""What a run of the rules reads, pinned so that it can be replayed."""

import hashlib
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from pathlib import Path

import calculation
from calculation.choices import Choice
from calculation.corrections import Published
from calculation.rulings import Ruling
from reviews.indices.situations import Pin


@cache
def code_version() -> str:
    """A digest of the rules' source."""
    sources = sorted(Path(calculation.__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()


@dataclass(frozen=True)
class Inputs:
    """`pending` holds the changes of the unpublished proposals that take effect first.

    `today` is the day of the run, which a revision from release 1.0 lacks. `key` is the event's, where a fact has
    replaced the one that the proposal was opened for.
    """

    pin: Pin
    pending: tuple[Ruling, ...] = ()
    choices: tuple[Choice, ...] = ()
    published: Published | None = None
    code_version: str = field(default_factory=code_version)
    today: date | None = None
    key: str = ""
