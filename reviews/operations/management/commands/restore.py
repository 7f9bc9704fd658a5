from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings

from reviews.core.commands import DeskCommand
from reviews.core.formatting import moment, number
from reviews.operations.backup.restoring import restore_backup


class Command(DeskCommand):
    help = "Load a backup into an empty site, on either database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `indexdesk backup` wrote")
        parser.add_argument("--demo", action="store_true", help="restore a demo as one: its clock, and no passwords")

    def handle(self, *_: str, file: Path, demo: bool, **options: Any) -> None:
        manifest = restore_backup(file, as_demo=demo)
        self.stdout.write(f"Restored {number(manifest.rows)} rows, as of {moment(manifest.taken_at)}.")
        if manifest.demo_clock is not None and not (demo or settings.DEMO):
            self.stderr.write(
                "Warning: this was a demo, and is now an ordinary site on the real clock. Add an account with "
                "`indexdesk adduser`, or restore it into another folder with --demo."
            )
