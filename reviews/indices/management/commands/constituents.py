from argparse import ArgumentParser
from typing import Any

from calculation.calendar import parse_day
from calculation.registry import INDICES, index_named
from reviews.core import clock
from reviews.core.commands import DeskCommand
from reviews.exports.csv_file import write_csv
from reviews.indices.constituents import constituents_sheet


class Command(DeskCommand):
    help = "Print an index's constituents on a day as CSV, with weights in per cent."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("index", help=", ".join(INDICES))
        parser.add_argument("--on", metavar="DATE", help="as 2026-04-01; today by default")

    def handle(self, *args: Any, **options: Any) -> None:
        day = parse_day(options["on"]) if options["on"] else clock.today()
        content = write_csv(constituents_sheet(index_named(options["index"]), day))
        self.stdout.write(content.decode("utf-8-sig").replace("\r\n", "\n"), ending="")
