from argparse import ArgumentParser
from typing import Any

from calculation.levels.dividends import starting_state_warnings
from calculation.messages import message
from calculation.registry import index_named
from reviews.levels import official
from reviews.levels.management.base import LevelCommand
from reviews.levels.sheets import levels_sheet


class Command(LevelCommand):
    help = "Print an index's official series as CSV."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_span(parser, "The first day (default: the opening).")

    def handle(self, *args: Any, **options: Any) -> None:
        index = index_named(options["index"])
        closes, doubts = official.figures(index, *self.span(options))
        self.print_sheet(levels_sheet(closes))
        self.warn(starting_state_warnings(index.levels, official.level_situation(index)))
        self.warn(message("The series stops at a held close. %(cause)s", cause=each.cause) for each in doubts)
