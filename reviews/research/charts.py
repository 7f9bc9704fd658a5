"""The charts that a ranking describes, each with the rows that it draws."""

import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import Any

from django.utils.translation import gettext as _

from calculation.outcome import Outcome
from calculation.tables import STOCK_COLUMN, Cell, Chart, ChartKind, Column, Cutoff, Ranking, Table
from reviews.core.wording import say
from reviews.research.ranking import MOVING
from reviews.research.wording import RANK, VERDICT, VERDICTS

# A `plotly.graph_objects.Figure`. Plotly ships no types.
Figure = Any

# A longer table keeps to the stocks that move, and leaves the rest to the ranking page.
_LONGEST_TABLE = 80
_LONGEST_LABEL = 35
# A zoom shows this many stocks on each side of its rank.
_ZOOM_REACH = 12
GREY, BLUE, AMBER = "#9aa1ab", "#14508c", "#b07d12"
BAR_COLOURS = (GREY, BLUE, AMBER)


@dataclass(frozen=True)
class Plot:
    """A chart with the rows that it draws. A stock's mark leads to its page, and a sector's to `ranking_url`.

    `zoom` is the rank around which it stands in for the whole chart.
    """

    chart: Chart
    source: Table
    names: Mapping[str, str]
    ranking_url: str = ""
    cutoffs: Sequence[Cutoff] = ()
    zoom: int | None = None

    @cached_property
    def rows(self) -> list[dict[str, Cell]]:
        keys = (self.chart.x, *self.chart.series)
        whole = [row for row in self.source.rows if all(row.get(key) is not None for key in keys)]
        first = whole[: self.chart.limit]
        return first + [row for row in whole[len(first) :] if row.get(STOCK_COLUMN.key) in self.chart.named]

    @property
    def is_abridged(self) -> bool:
        return len(self.rows) > _LONGEST_TABLE

    @property
    def table(self) -> Table:
        moving = [VERDICTS[verdict] for verdict in MOVING]
        rows = [row for row in self.rows if row.get(VERDICT.key) in moving] if self.is_abridged else self.rows
        return replace(self.source, rows=tuple(rows))

    @property
    def caption(self) -> str:
        return (_("%(note)s Select a mark to see more.") % {"note": say(self.chart.note or self.source.note)}).strip()

    @property
    def figure(self) -> Figure:
        from reviews.research import figures  # Plotly is slow to load, and few requests need it

        return figures.draw(self)

    def column(self, key: str) -> Column:
        return next(column for column in self.source.columns if column.key == key)

    def values(self, key: str, rows: Sequence[Mapping[str, Cell]] | None = None) -> list[float]:
        return [float(str(row[key])) for row in (self.rows if rows is None else rows)]

    def label(self, row: Mapping[str, Cell]) -> str:
        if code := say(row.get(STOCK_COLUMN.key)):
            return f"{code} {self.names.get(code, '')}".rstrip()
        return say(row[self.chart.x])


def plots(outcome: Outcome, names: Mapping[str, str], ranking_url: str = "", zoom: str = "") -> list[Plot]:
    """`zoom` may come straight from the address: a rank that a chart does not zoom to leaves it whole."""
    if (ranking := outcome.ranking) is None:
        return []
    tables, found = {table.key: table for table in outcome.tables}, []
    for chart in ranking.charts:
        rank = next((rank for rank in chart.zooms if str(rank) == zoom), None)
        shown = chart if rank is None else _ladder(ranking, chart)
        source = tables[shown.table] if shown.table else _points(ranking, shown, rank)
        found.append(Plot(shown, source, names, ranking_url, ranking.cutoffs, rank))
    return found


def shortened(label: str) -> str:
    """Cut to the room on an axis, where a Japanese character takes two places. Full-width letters are made narrow."""
    label = unicodedata.normalize("NFKC", label)
    widths = accumulate(2 if unicodedata.east_asian_width(character) == "W" else 1 for character in label)
    fitting = sum(width <= _LONGEST_LABEL for width in widths)
    return label if fitting == len(label) else f"{label[: fitting - 1]}…"


def _ladder(ranking: Ranking, chart: Chart) -> Chart:
    """Neighbours in rank lie on top of each other in a scatter chart, so a zoom gives each a rung."""
    return Chart(
        chart.key,
        chart.question,
        ChartKind.LADDER,
        RANK.key,
        (ranking.measure,),
        answer=chart.answer,
        zooms=chart.zooms,
    )


def _points(ranking: Ranking, chart: Chart, around: int | None) -> Table:
    rows: list[dict[str, Cell]] = [
        {
            "code": standing.code,
            "rank": str(standing.rank) if standing.rank else None,
            "verdict": VERDICTS[standing.verdict],
            **standing.figures,
        }
        for standing in ranking.standings
        if around is None or (standing.rank and -_ZOOM_REACH < standing.rank - around <= _ZOOM_REACH)
    ]
    drawn = (column for column in ranking.columns if column.key in {chart.x, *chart.series})
    return Table(chart.key, chart.question, (RANK, STOCK_COLUMN, VERDICT, *drawn), tuple(rows))
