from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from reviews.core.commands import DeskCommand
from reviews.core.formatting import moment, number
from reviews.operations.backup.restoring import holds_data
from reviews.operations.backup.writing import write_backup


class Command(DeskCommand):
    help = "Write the whole site to one file. The site may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a new file, or an earlier backup to replace")

    def handle(self, *_: str, file: Path, **options: Any) -> None:
        manifest = write_backup(file)
        self.stdout.write(f"Backed up {number(manifest.rows)} rows to {file}, as of {moment(manifest.taken_at)}.")
        if not holds_data([name for name, table in manifest.tables.items() if table.rows]):
            self.stderr.write("Warning: this site holds no data. Are INDEXDESK_HOME and DATABASE_URL right?")
