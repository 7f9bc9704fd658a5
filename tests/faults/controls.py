"""How a test holds other processes still and moves their clocks, through files. The product knows nothing of it."""

import os
import re
import time
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from django.utils import timezone

from reviews.core import clock

# The first statement of a step that takes the desk's lock, on SQLite and on PostgreSQL.
TAKING_THE_LOCK = 'BEGIN IMMEDIATE|UPDATE "core_desklock"'
# A step logs itself after its other writes, and before it commits.
LOGGING_THE_STEP = 'INSERT INTO "core_auditentry"'
CLAIMING_A_JOB = 'UPDATE "core_job" SET .*"attempts" = \\('
FINISHING_A_JOB = 'UPDATE "core_job" SET .*"finished_at"'


class Clock:
    """Both the Tokyo clock and the one that times leases. It keeps running from wherever it is set."""

    def __init__(self, folder):
        self.file = Path(folder, "clock")

    def offset(self):
        return timedelta(seconds=float(self.file.read_text()))

    def now(self):
        return datetime.now(UTC) + self.offset()

    def move_to(self, moment):
        draft = self.file.with_suffix(".new")
        draft.write_text(str((moment - datetime.now(UTC)).total_seconds()))
        draft.replace(self.file)

    def shift(self, interval):
        self.move_to(self.now() + interval)

    def install(self, patch):
        patch(clock, "_demo_offset", self.offset)
        patch(timezone, "now", self.now)


class Trap:
    """Holds the first few threads that are about to run some SQL, until it is released."""

    def __init__(self, folder):
        self.folder = Path(folder)

    @classmethod
    def set(cls, controls, command, pattern, places):
        draft = Path(controls, "trap.new")
        draft.mkdir()
        (draft / "pattern").write_text(pattern)
        for place in range(places):
            (draft / f"free-{place}").touch()
        return cls(draft.rename(Path(controls, f"trap-{command}-{time.monotonic_ns()}")))

    @classmethod
    def meet_all(cls, controls, command, sql):
        for folder in sorted(Path(controls).glob(f"trap-{command}-*")):
            cls(folder).meet(sql)

    def meet(self, sql):
        if re.match((self.folder / "pattern").read_text(), sql) and self._take_a_place():
            while not (self.folder / "released").exists():
                time.sleep(0.02)

    def release(self):
        (self.folder / "released").touch()

    def is_full(self):
        return not any(self.folder.glob("free-*"))

    def process_ids(self):
        return [int(place.suffix[1:]) for place in self.folder.glob("taken-*")]

    def _take_a_place(self):
        for place in self.folder.glob("free-*"):
            with suppress(FileNotFoundError):
                return place.rename(self.folder / f"taken-{place.name}.{os.getpid()}")
        return None
