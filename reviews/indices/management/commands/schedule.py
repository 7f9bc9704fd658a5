import json
from argparse import ArgumentParser
from typing import Any

from calculation.calendar import require_year
from calculation.registry import INDICES, index_named
from reviews.core.commands import DeskCommand
from reviews.indices.situations import calendar_situation

_FIELDS = ("base_date", "announce_by", "effective_date")


class Command(DeskCommand):
    help = "List the periodic reviews whose base date falls in a year."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("index", help=", ".join(INDICES))
        parser.add_argument("year", type=int)
        parser.add_argument("--json", action="store_true", help="print JSON instead of a table")

    def handle(self, *args: Any, **options: Any) -> None:
        index, year = index_named(options["index"]), require_year(options["year"])
        timings = index.reviews.schedule(calendar_situation(index), year) if index.reviews else []
        rows = [{field: str(getattr(timing, field)) for field in _FIELDS} for timing in timings]
        if options["json"]:
            self.stdout.write(json.dumps(rows, indent=2))
        elif rows:
            for cells in (("Base date", "Announce by", "Effective"), *(row.values() for row in rows)):
                self.stdout.write("".join(f"{cell:<14}" for cell in cells).rstrip())
        else:
            self.stdout.write(f"{index.name} has no periodic review in {year}.")
