from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from calculation.levels.intraday import Tick, range_of, replay, require_intraday, value_times
from calculation.levels.positions import at_open, stakes_of
from calculation.messages import Refusal, message
from calculation.registry import index_named
from reviews.core.wording import say
from reviews.exports.sheets import Sheet
from reviews.levels import official
from reviews.levels.management.base import LevelCommand
from reviews.levels.ticks import read_csv


class Command(LevelCommand):
    help = "Replay one day's ticks (time,code,price,kind) and print the intraday values as CSV."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("index")
        parser.add_argument("file", type=Path)

    def handle(self, *args: Any, **options: Any) -> None:
        index = index_named(options["index"])
        require_intraday(index)
        ticks = _read(options["file"])
        day, situation = _day_of(ticks), official.level_situation(index)
        divisor, doubts = official.open_of(index, situation, day)
        stakes, edition = stakes_of(at_open(index, situation, day)), situation.edition(day)
        values = list(replay(index, stakes, divisor, edition, ticks, value_times(index, day, edition)))
        self.print_sheet(Sheet("intraday", ("time", "level"), [(each.time.isoformat(), each.level) for each in values]))
        self.warn(message("An earlier close is held. %(cause)s", cause=each.cause) for each in doubts)
        if span := range_of(values):
            summary = message(
                "Open %(open)s, high %(high)s, low %(low)s.", open=span.open, high=span.high, low=span.low
            )
            self.stderr.write(say(summary), str)


def _read(path: Path) -> list[Tick]:
    try:
        return read_csv(path.read_bytes())
    except OSError as error:
        raise Refusal("The ticks in %(path)s cannot be read: %(why)s.", path=path, why=error.strerror) from None


def _day_of(ticks: list[Tick]) -> date:
    days = sorted({each.time.date() for each in ticks})
    if not days:
        raise Refusal("The file has no ticks, so it names no day.")
    if len(days) > 1:
        raise Refusal("The ticks run from %(first)s to %(last)s. Give one day's.", first=days[0], last=days[-1])
    return days[0]
