from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from reviews.core.commands import DeskCommand
from reviews.core.formatting import moment, number
from reviews.operations.backup.restoring import becomes_demo, restore_backup


class Command(DeskCommand):
    help = "Load a backup into an empty site, on either database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a file that `indexdesk backup` wrote")

    def handle(self, *_: str, file: Path, **options: Any) -> None:
        manifest = restore_backup(file)
        self.stdout.write(f"Restored {number(manifest.rows)} rows, as of {moment(manifest.taken_at)}.")
        if becomes_demo(manifest):
            self.stderr.write("Warning: the backup is of a demo, so this is now a demo folder. Anyone can sign in.")
        elif manifest.demo_clock is not None:
            self.stderr.write(
                "Warning: the backup is of a demo, but here it runs on the real clock. "
                "Its accounts have no passwords: add one with `indexdesk adduser`."
            )
