from argparse import ArgumentParser
from typing import Any

from calculation.levels.backtest import backtest
from calculation.levels.dividends import starting_state_warnings
from calculation.registry import index_named
from reviews.indices.situations import official_situation
from reviews.levels import published
from reviews.levels.management.base import LevelCommand
from reviews.levels.models import Figures
from reviews.levels.sheets import changes_sheet, levels_sheet


class Command(LevelCommand):
    help = "Print the series as if every change that the rules propose were approved. Stores nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_span(parser, "Start from the official state at this close (default: the opening, else the inception).")
        parser.add_argument("--changes", action="store_true", help="Print those changes instead of the levels.")
        parser.add_argument("--edition", metavar="NAME", help="Run as if this ready-made edition were adopted.")

    def handle(self, *args: Any, **options: Any) -> None:
        index = index_named(options["index"])
        situation = index.as_if_adopted(official_situation(index), options["edition"])
        run = backtest(index, published.with_arithmetic(index, situation), *self.span(options))
        if options["changes"]:
            self.print_sheet(changes_sheet(run.listed_changes))
            self.warn([run.caveat])
            return
        closes = run.closes()
        self.print_sheet(levels_sheet(map(Figures.of, closes)))
        self.warn([*starting_state_warnings(index.levels, run.start), run.stop(closes)])
