"""Plotly figures for the charts that a ranking describes."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import cycle, islice
from typing import Any

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from calculation.outcome import Outcome
from calculation.tables import STOCK_COLUMN, Cell, Chart, ChartKind, Column, ColumnKind, Guide, Ranking, Table, Verdict
from reviews.core import formatting
from reviews.core.wording import say
from reviews.exports.sheets import cell_text
from reviews.research.ranking import MOVING
from reviews.research.wording import RANK, SECTOR, VERDICT, VERDICTS

Figure = dict[str, Any]

# A longer table keeps to the stocks that move, and leaves the rest to the ranking page.
_LONGEST_TABLE = 80
_LONGEST_LABEL = 28
# Neighbours in rank are neighbours on the chart, so their labels take turns.
_AROUND = ("top right", "bottom left", "top center", "bottom center")
_INK, _GREY, _BLUE, _AMBER = "#16202e", "#9aa1ab", "#14508c", "#b07d12"
BAR_COLOURS = (_GREY, _BLUE, _AMBER)
# Each outcome differs by shape as well as by colour. Later ones are drawn on top.
_MARKERS = {
    Verdict.INELIGIBLE: {"symbol": "x-thin-open", "color": _GREY, "size": 7},
    Verdict.OUTSIDE: {"symbol": "circle-open", "color": _GREY, "size": 6},
    Verdict.KEPT: {"symbol": "circle", "color": _BLUE, "size": 6},
    Verdict.WAITING: {"symbol": "diamond", "color": _AMBER, "size": 11},
    Verdict.DELETED: {"symbol": "triangle-down", "color": "#b5341b", "size": 13},
    Verdict.ADDED: {"symbol": "triangle-up", "color": "#13613f", "size": 13},
}


@dataclass(frozen=True)
class Plot:
    """A chart with the rows that it draws. A stock's mark leads to its page, and a sector's to `ranking_url`."""

    chart: Chart
    source: Table
    names: Mapping[str, str]
    ranking_url: str = ""

    @cached_property
    def rows(self) -> list[dict[str, Cell]]:
        keys = (self.chart.x, *self.chart.series)
        return [row for row in self.source.rows if all(row.get(key) is not None for key in keys)][: self.chart.limit]

    @property
    def is_abridged(self) -> bool:
        return len(self.rows) > _LONGEST_TABLE

    @property
    def table(self) -> Table:
        moving = [VERDICTS[each] for each in MOVING]
        rows = [row for row in self.rows if row.get(VERDICT.key) in moving] if self.is_abridged else self.rows
        return replace(self.source, rows=tuple(rows))

    @property
    def caption(self) -> str:
        return " ".join(filter(None, [say(self.chart.note or self.source.note), _("Select a mark to see more.")]))

    @property
    def figure(self) -> Figure:
        return self._scatter() if self.chart.kind == ChartKind.SCATTER else self._bars()

    def column(self, key: str) -> Column:
        return next(each for each in self.source.columns if each.key == key)

    def values(self, key: str, rows: Sequence[Mapping[str, Cell]] | None = None) -> list[float]:
        return [float(str(row[key])) for row in (self.rows if rows is None else rows)]

    def label(self, row: Mapping[str, Cell]) -> str:
        if code := say(row.get(STOCK_COLUMN.key)):
            return f"{code} {self.names.get(code, '')}".rstrip()
        return say(row[self.chart.x])

    def _scatter(self) -> Figure:
        x, y = self.chart.x, self.chart.series[0]
        groups = {each: [row for row in self.rows if row[VERDICT.key] == VERDICTS[each]] for each in _MARKERS}
        traces = [
            {
                "type": "scatter",
                "mode": "markers+text" if verdict in MOVING else "markers",
                "name": say(VERDICTS[verdict]),
                "x": self.values(x, rows),
                "y": self.values(y, rows),
                "marker": _MARKERS[verdict],
                "text": [row["code"] for row in rows],
                "textposition": list(islice(cycle(_AROUND), len(rows))) if verdict in MOVING else "top right",
                **self._pointing(rows, dict.fromkeys((RANK.key, x, y))),
            }
            for verdict, rows in groups.items()
            if rows
        ]
        shapes = [_line(each, each.vertical) for each in self.chart.guides]
        return {
            "data": traces,
            "layout": {
                "xaxis": self._axis(x),
                "yaxis": self._axis(y),
                "shapes": shapes,
                "height": 480,
                "margin": {"b": 60, "l": 64},
            },
        }

    def _bars(self) -> Figure:
        """Lying down, so that long names stay legible on a phone."""
        series, labels = self.chart.series, [shortened(self.label(row)) for row in self.rows]
        traces = [
            {
                "type": "bar",
                "orientation": "h",
                "name": say(self.column(key).label),
                "x": self.values(key),
                "y": list(range(len(labels))),
                "marker": {"color": colour},
                **self._pointing(self.rows, series),
            }
            for key, colour in zip(series, BAR_COLOURS, strict=False)
        ]
        layout = {
            "xaxis": {**self._axis(series[0]), "title": {}},
            "yaxis": {
                "tickvals": list(range(len(labels))),
                "ticktext": labels,
                "autorange": "reversed",
                "showgrid": False,
                "zeroline": False,
            },
            "shapes": [_line(each, vertical=True) for each in self.chart.guides],
            "height": 130 + len(labels) * (8 + 11 * len(series)),
        }
        return {"data": traces, "layout": layout}

    def _pointing(self, rows: Sequence[Mapping[str, Cell]], keys: Any) -> Figure:
        columns = [(each, say(each.label)) for each in map(self.column, keys)]
        notes = [
            "\n".join([self.label(row), *(f"{label}: {cell_text(row.get(each.key), each)}" for each, label in columns)])
            for row in rows
        ]
        return {"hovertext": notes, "hoverinfo": "text", "customdata": [self._address(row) for row in rows]}

    def _address(self, row: Mapping[str, Cell]) -> str:
        if code := row.get(STOCK_COLUMN.key):
            return reverse("research:stock", args=[code])
        return f"{self.ranking_url}?{urlencode({SECTOR.key: str(row[self.chart.x])})}"

    def _axis(self, key: str) -> Figure:
        column = self.column(key)
        axis: Figure = {"title": {"text": say(column.label)}, "ticksuffix": "%" * (column.kind == ColumnKind.PERCENT)}
        if key in self.chart.logarithmic:
            ticks = _round_numbers([each for each in self.values(key) if each > 0])
            write = formatting.yen_short if column.kind == ColumnKind.YEN else formatting.number
            axis |= {
                "type": "log",
                "tickvals": ticks,
                "ticktext": [re.sub(r"\.0(?!\d)", "", write(f"{each:g}")) for each in ticks],
            }
            axis["title"] = {"text": _("%(label)s (log scale)") % {"label": say(column.label)}}
        return axis


def plots(outcome: Outcome, names: Mapping[str, str], ranking_url: str = "") -> list[Plot]:
    if outcome.ranking is None:
        return []
    tables = {each.key: each for each in outcome.tables}
    return [
        Plot(chart, tables[chart.table] if chart.table else _points(outcome.ranking, chart), names, ranking_url)
        for chart in outcome.ranking.charts
    ]


def _points(ranking: Ranking, chart: Chart) -> Table:
    rows: list[dict[str, Cell]] = [
        {
            "code": each.code,
            "rank": str(each.rank) if each.rank else None,
            "verdict": VERDICTS[each.verdict],
            **each.figures,
        }
        for each in ranking.standings
    ]
    drawn = (each for each in ranking.columns if each.key in {chart.x, *chart.series})
    return Table(chart.key, chart.question, (RANK, STOCK_COLUMN, VERDICT, *drawn), tuple(rows))


def _line(guide: Guide, vertical: bool) -> Figure:
    at, across = ("x", "y") if vertical else ("y", "x")
    placing = {"textposition": "start", "textangle": 0, "xanchor": "right", "yanchor": "bottom"}
    return {
        "type": "line",
        f"{at}0": float(guide.value),
        f"{at}1": float(guide.value),
        f"{across}ref": "paper",
        f"{across}0": 0,
        f"{across}1": 1,
        "line": {"color": _INK, "width": 1, "dash": "dash"},
        "label": {
            "text": say(guide.label),
            "font": {"size": 11},
            **placing,
            **({} if vertical else {"textposition": "end"}),
        },
    }


def _round_numbers(values: Sequence[float]) -> list[float]:
    """Ticks for a logarithmic axis: the powers of ten, and on a short axis their triples too."""
    powers = range(math.floor(math.log10(min(values, default=1))), math.ceil(math.log10(max(values, default=1))) + 1)
    return [step * 10.0**power for power in powers for step in ((1, 3) if len(powers) <= 4 else (1,))]


def shortened(label: str) -> str:
    return label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"
