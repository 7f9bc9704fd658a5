"""What the level commands share."""

from argparse import ArgumentParser
from collections.abc import Iterable
from datetime import date
from typing import Any

from calculation.calendar import parse_day
from calculation.messages import Message, Refusal
from reviews.core.commands import DeskCommand
from reviews.core.wording import say
from reviews.exports.csv_file import write_csv
from reviews.exports.sheets import Sheet


class LevelCommand(DeskCommand):
    def add_span(self, parser: ArgumentParser, start: str) -> None:
        parser.add_argument("index")
        parser.add_argument("--from", dest="first", metavar="DATE", help=start)
        parser.add_argument("--to", dest="last", metavar="DATE", help="The last day (default: the last with prices).")

    def span(self, options: dict[str, Any]) -> tuple[date | None, date | None]:
        first, last = (parse_day(options[name]) if options[name] else None for name in ("first", "last"))
        if first and last and last < first:
            raise Refusal("The last day, %(last)s, is before the first, %(first)s.", first=first, last=last)
        return first, last

    def print_sheet(self, sheet: Sheet) -> None:
        self.stdout.write(write_csv(sheet).decode("utf-8-sig").replace("\r\n", "\n"))

    def warn(self, warnings: Iterable[Message | None]) -> None:
        for warning in filter(None, warnings):
            self.stderr.write(say(warning), self.style.WARNING)
