"""Plotly figures for the research pages."""

import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import cycle

import plotly.graph_objects as go
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from calculation.tables import STOCK_COLUMN, Cell, ChartKind, ColumnKind, Table, Verdict
from reviews.core import formatting
from reviews.core.wording import labelled, say
from reviews.research.charts import AMBER, BAR_COLOURS, BLUE, GREY, Figure, Plot, shortened
from reviews.research.wording import RANK, SECTOR, VERDICT, VERDICTS, in_column

Rows = Sequence[Mapping[str, Cell]]

_INK, _RED, _GREEN, _BUFFER = "#16202e", "#b5341b", "#13613f", "#fbf0d2"
_SMALL = {"size": 11}
# Each outcome differs by shape as well as by colour. Later ones are drawn on top.
_MARKERS = {
    Verdict.INELIGIBLE: {"symbol": "x-thin-open", "color": GREY, "size": 7},
    Verdict.OUTSIDE: {"symbol": "circle-open", "color": GREY, "size": 6},
    Verdict.KEPT: {"symbol": "circle", "color": BLUE, "size": 6},
    Verdict.WAITING: {"symbol": "diamond", "color": AMBER, "size": 11},
    Verdict.DELETED: {"symbol": "triangle-down", "color": _RED, "size": 13},
    Verdict.ADDED: {"symbol": "triangle-up", "color": _GREEN, "size": 13},
}
# The house has six colours. Symbols part the lines without colour, and dashes part those that share one.
_DASHES = (*["solid"] * 6, *["dash"] * 6, *["dot"] * 6)
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "star")
# A scatter chart's height holds this many labels, in a strip that adds this share to the x axis.
_MOST_LABELS, _LABEL_STRIP = 22, 0.28


def draw(plot: Plot) -> Figure:
    kinds = {ChartKind.SCATTER: _scatter, ChartKind.BARS: _bars, ChartKind.LADDER: _ladder}
    return kinds[plot.chart.kind](plot)


def gap_lines(table: Table, ranking_url: str) -> Figure:
    """A line for each sector, through the table's columns of gaps. The columns' keys are dates."""
    days, figure = [column.key for column in table.columns[1:]], _figure(height=380)
    for row, symbol, dash in zip(table.rows, cycle(_SYMBOLS), cycle(_DASHES)):
        sector = say(row[SECTOR.key])
        figure.add_scatter(
            name=sector,
            mode="lines+markers",
            x=days,
            y=[None if row[day] is None else float(str(row[day])) for day in days],
            line_dash=dash,
            marker={"symbol": symbol, "size": 8},
            hovertext=[f"{sector}\n{labelled(day, formatting.signed(say(row[day])))}" for day in days],
            hoverinfo="text",
            customdata=[_sector_address(ranking_url, row[SECTOR.key])] * len(days),
        )
    figure.update_xaxes(type="category")
    return figure.update_yaxes(title_text=_("Gap"), zerolinecolor=_INK)


def _scatter(plot: Plot) -> Figure:
    """The marks, with each cut-off as a line or a curve, and the named stocks in a strip on the right."""
    x, y, figure = plot.chart.x, plot.chart.series[0], _figure(height=500, margin={"b": 60, "l": 64})
    for boundary, dash in zip(plot.chart.boundaries, cycle(("solid", "dash"))):
        figure.add_scatter(
            name=say(boundary.label),
            mode="lines",
            x=[float(across) for across, _up in boundary.points],
            y=[float(up) for _across, up in boundary.points],
            line={"color": _INK, "width": 1.5, "dash": dash},
            hoverinfo="skip",
        )
    for verdict, rows in _by_verdict(plot.rows):
        figure.add_scatter(
            name=say(VERDICTS[verdict]),
            mode="markers",
            x=plot.values(x, rows),
            y=plot.values(y, rows),
            marker=_MARKERS[verdict],
            **_pointing(plot, rows, dict.fromkeys((RANK.key, x, y))),
        )
    for guide in plot.chart.guides:
        _add_line(figure, float(guide.value), say(guide.label), vertical=guide.vertical, at_start=True)
    figure.update_xaxes(_axis(plot, x)).update_yaxes(_axis(plot, y))
    _add_labels(figure, plot)
    return figure


def _add_labels(figure: Figure, plot: Plot) -> None:
    """Each name stands as near to its mark's height as the others allow, with a line to the mark."""
    x, y = plot.chart.x, plot.chart.series[0]
    across, up = _positions(plot, x), _positions(plot, y)
    marks = {str(row[STOCK_COLUMN.key]): (up[at], across[at], plot.label(row)) for at, row in enumerate(plot.rows)}
    named = sorted([marks[code] for code in plot.chart.named if code in marks][:_MOST_LABELS])
    if not named:
        return
    width = max(across) - min(across) or 1
    edge = max(across) + _LABEL_STRIP * width
    heights = _spread([height for height, _at, _label in named], (max(up) - min(up)) / _MOST_LABELS, max(up))
    for (height, at, label), label_height in zip(named, heights, strict=True):
        figure.add_annotation(
            text=shortened(label),
            x=at,
            y=height,
            axref="x",
            ayref="y",
            ax=edge,
            ay=label_height,
            xanchor="right",
            arrowcolor=GREY,
            arrowwidth=0.8,
            standoff=5,
            font=_SMALL,
            bgcolor="white",
        )
    figure.update_xaxes(range=[min(across) - width / 30, edge + width / 100])
    # A phone has no room for the strip, so the names would cover the marks. The table below gives them.
    figure.update_layout(meta={"narrow": {"annotations": [], "xaxis.autorange": True}})


def _spread(heights: Sequence[float], gap: float, top: float) -> list[float]:
    """Ascending heights, pushed up until they are `gap` apart, and then down until none is above `top`."""
    spread = list(heights)
    for at in range(1, len(spread)):
        spread[at] = max(spread[at], spread[at - 1] + gap)
    return [min(height, top - gap * (len(spread) - 1 - at)) for at, height in enumerate(spread)]


def _ladder(plot: Plot) -> Figure:
    key, rung_of = plot.chart.series[0], {rank: rung for rung, rank in enumerate(plot.values(RANK.key))}
    figure = _figure(height=140 + 20 * len(rung_of), margin={"r": 64, "b": 56})
    for verdict, rows in _by_verdict(plot.rows):
        figure.add_scatter(
            name=say(VERDICTS[verdict]),
            mode="markers+text",
            x=plot.values(key, rows),
            y=[rung_of[rank] for rank in plot.values(RANK.key, rows)],
            marker=_MARKERS[verdict] | {"size": 11},
            text=[in_column(row[key], plot.column(key)) for row in rows],
            textposition="middle right",
            textfont=_SMALL,
            cliponaxis=False,
            **_pointing(plot, rows, (RANK.key, key)),
        )
    for cutoff in (cutoff for cutoff in plot.cutoffs if cutoff.rank in rung_of):
        line = rung_of[cutoff.rank] + 0.5
        if cutoff.buffer_from:
            depth = cutoff.rank - cutoff.buffer_from + 1
            figure.add_hrect(line - depth, line, fillcolor=_BUFFER, line_width=0, layer="below")
        _add_line(figure, line, _("Top %(rank)s") % {"rank": cutoff.rank}, vertical=False)
    labels = [f"{shortened(plot.label(row))} ({row[RANK.key]})" for row in plot.rows]
    figure.update_xaxes(_axis(plot, key))
    return figure.update_yaxes(
        tickvals=list(rung_of.values()), ticktext=labels, range=[len(labels) - 0.3, -0.7], zeroline=False
    )


def _bars(plot: Plot) -> Figure:
    """Lying down, so that long names stay legible on a phone."""
    series, places = plot.chart.series, list(range(len(plot.rows)))
    figure = _figure(height=110 + len(places) * (10 + 13 * len(series)), margin={"r": 48})
    for key, colour in zip(series, BAR_COLOURS, strict=False):
        figure.add_bar(
            name=say(plot.column(key).label),
            orientation="h",
            x=plot.values(key),
            y=places,
            marker_color=colour,
            text=[in_column(row[key], plot.column(key)) for row in plot.rows],
            textposition="outside",
            textfont=_SMALL,
            constraintext="none",
            cliponaxis=False,
            **_pointing(plot, plot.rows, series),
        )
    for guide in plot.chart.guides:
        _add_line(figure, float(guide.value), say(guide.label), vertical=True)
    lengths = [0, *(length for key in series for length in plot.values(key))]
    if min(lengths) < 0:
        # On a phone, the figure beside the longest bar to the left would run into its name.
        room = (max(lengths) - min(lengths)) / 3
        figure.update_layout(meta={"narrow": {"xaxis.range": [min(lengths) - room, max(lengths)]}})
    labels = [shortened(plot.label(row)) for row in plot.rows]
    figure.update_xaxes(_axis(plot, series[0]) | {"title": None, "zerolinecolor": _INK})
    return figure.update_yaxes(
        tickvals=places, ticktext=labels, autorange="reversed", ticklabelstandoff=6, showgrid=False, zeroline=False
    )


def _figure(**layout: object) -> Figure:
    """Without Plotly's own template: the page applies the house style."""
    return go.Figure(layout=go.Layout(template="none", showlegend=True, **layout))


def _by_verdict(rows: Rows) -> Iterator[tuple[Verdict, Rows]]:
    for verdict in _MARKERS:
        if group := [row for row in rows if row[VERDICT.key] == VERDICTS[verdict]]:
            yield verdict, group


def _pointing(plot: Plot, rows: Rows, keys: Iterable[str]) -> dict[str, object]:
    """What a mark says under the pointer, and where it leads."""
    columns = [(column, say(column.label)) for column in map(plot.column, keys)]
    notes = [
        "\n".join(
            [plot.label(row), *(labelled(label, in_column(row.get(column.key), column)) for column, label in columns)]
        )
        for row in rows
    ]
    addresses = [
        reverse("research:stock", args=[code])
        if (code := row.get(STOCK_COLUMN.key))
        else _sector_address(plot.ranking_url, row[plot.chart.x])
        for row in rows
    ]
    return {"hovertext": notes, "hoverinfo": "text", "customdata": addresses}


def _sector_address(ranking_url: str, sector: Cell) -> str:
    return f"{ranking_url}{'&' if '?' in ranking_url else '?'}{urlencode({SECTOR.key: str(sector)})}"


def _axis(plot: Plot, key: str) -> dict[str, object]:
    column = plot.column(key)
    if key not in plot.chart.logarithmic:
        return {"title": say(column.label), "ticksuffix": "%" * (column.kind == ColumnKind.PERCENT)}
    ticks = _round_numbers([value for value in plot.values(key) if value > 0])
    write = formatting.yen_short if column.kind == ColumnKind.YEN else formatting.number
    return {
        "title": _("%(label)s (log scale)") % {"label": say(column.label)},
        "type": "log",
        "tickvals": ticks,
        "ticktext": [re.sub(r"\.0(?!\d)", "", write(f"{tick:g}")) for tick in ticks],
    }


def _positions(plot: Plot, key: str) -> list[float]:
    """Where the rows lie on the axis. Plotly places an annotation on a logarithmic axis by the exponent."""
    values = plot.values(key)
    if key not in plot.chart.logarithmic:
        return values
    least = min((value for value in values if value > 0), default=1)
    return [math.log10(max(value, least)) for value in values]


def _add_line(figure: Figure, value: float, label: str, *, vertical: bool, at_start: bool = False) -> None:
    """A dashed line across the chart. Its label is at the foot, or on the right unless `at_start`."""
    position, anchor = ("start", "left") if at_start else ("end", "right")
    if vertical:
        position, anchor = "start", "right"
    placing = {"textposition": position, "textangle": 0, "xanchor": anchor, "yanchor": "bottom"}
    add = figure.add_vline if vertical else figure.add_hline
    add(value, line={"color": _INK, "width": 1, "dash": "dash"}, label={"text": label, "font": _SMALL, **placing})


def _round_numbers(values: Sequence[float]) -> list[float]:
    """Ticks for a logarithmic axis: the powers of ten, and on a short axis their triples too."""
    powers = range(math.floor(math.log10(min(values, default=1))), math.ceil(math.log10(max(values, default=1))) + 1)
    ticks = (step * 10.0**power for power in powers for step in ((1, 3) if len(powers) <= 4 else (1,)))
    return [tick for tick in ticks if tick <= 2 * max(values, default=1)]
