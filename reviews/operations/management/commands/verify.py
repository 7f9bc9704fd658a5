from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from calculation.messages import Message, Refusal, message
from reviews.core.commands import DeskCommand
from reviews.core.wording import say
from reviews.operations.snapshots import snapshot
from reviews.operations.verification.archives import archive_extent, archive_faults, open_evidence
from reviews.operations.verification.site import site_extent, site_faults


class Command(DeskCommand):
    help = "Replay every published decision, and check the log, the notices and the prices."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("archive", nargs="?", type=Path, help="verify this evidence archive instead of the site")

    def handle(self, *_: str, archive: Path | None, **options: Any) -> None:
        if archive:
            with open_evidence(archive) as evidence:
                self._report(archive_faults(evidence), archive_extent(evidence))
        else:
            with snapshot():
                self._report(site_faults(), site_extent())

    def _report(self, faults: Iterable[Message], extent: Iterable[Message]) -> None:
        count = 0
        for fault in faults:
            self.stdout.write(say(fault))
            count += 1
        if count:
            raise Refusal("Verification failed. Faults: %(count)s.", count=count)
        for line in (message("No fault was found."), *extent):
            self.stdout.write(say(line))
