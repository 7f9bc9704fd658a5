"""The figures on the index pages. They are for the eye, so floats will do."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from calculation.levels.intraday import Value
from calculation.levels.sheet import SectorWeight
from reviews.core.wording import say

Figure = dict[str, Any]

_BAR_HEIGHT, _BAR_MARGINS = 22, 60
_LEVEL_HOVER = "%{x|%Y-%m-%d}  %{y:,.2f}<extra></extra>"


class Curve(NamedTuple):
    name: str
    points: dict[date, Decimal]


class Mark(NamedTuple):
    day: date
    label: str
    address: str


def level_chart(curves: Sequence[Curve], marks: Sequence[Mark] = ()) -> Figure:
    """The marks sit on the first curve, and lead to their addresses."""
    traces = [_line(curve.name, curve.points, _LEVEL_HOVER) for curve in curves]
    if shown := [mark for mark in marks if mark.day in curves[0].points]:
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": _("Change of constituents or factors"),
                "x": [mark.day for mark in shown],
                "y": [float(curves[0].points[mark.day]) for mark in shown],
                "text": [mark.label for mark in shown],
                "customdata": [mark.address for mark in shown],
                "marker": {"size": 9, "symbol": "diamond"},
                "hovertemplate": "%{x|%Y-%m-%d}  %{y:,.2f}<br>%{text}<extra></extra>",
            }
        )
    return {"data": traces, "layout": _time_layout(360, "%Y-%m-%d")}


def rebased_chart(curves: Sequence[Curve]) -> Figure:
    """Each curve from 100 on the first day that all of them have."""
    start = max(min(curve.points) for curve in curves)
    shown = [Curve(name, {day: level for day, level in points.items() if day >= start}) for name, points in curves]
    return level_chart(
        [
            Curve(name, {day: round(level * 100 / base, 2) for day, level in points.items()})
            for name, points in shown
            if (base := next(iter(points.values()), None))
        ]
    )


def intraday_chart(values: Sequence[Value]) -> Figure:
    """A point a minute, and the latest."""
    points = {each.time: each.level for each in values if not each.time.second or each is values[-1]}
    trace = _line(_("Level"), points, "%{x|%H:%M:%S}  %{y:,.2f}<extra></extra>")
    return {"data": [trace], "layout": _time_layout(220, "%H:%M") | {"showlegend": False}}


def sector_chart(sectors: Sequence[SectorWeight]) -> Figure:
    trace = {
        "type": "bar",
        "orientation": "h",
        "y": [say(each.sector) for each in sectors],
        "x": [float(each.weight) for each in sectors],
        "hovertemplate": "%{y}  %{x:.2f}%<extra></extra>",
    }
    layout = {
        "height": _BAR_MARGINS + _BAR_HEIGHT * len(sectors),
        "margin": {"t": 8},
        "xaxis": {"ticksuffix": "%"},
        "yaxis": {"autorange": "reversed", "type": "category", "dtick": 1, "ticksuffix": " "},
    }
    return {"data": [trace], "layout": layout}


def _line(name: str, points: dict[Any, Decimal], hover: str) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "lines" if len(points) > 1 else "markers",
        "name": name,
        "x": list(points),
        "y": [float(level) for level in points.values()],
        "line": {"width": 1.6},
        "hovertemplate": hover,
    }


def _time_layout(height: int, ticks: str) -> dict[str, Any]:
    return {"height": height, "xaxis": {"type": "date", "tickformat": ticks}, "yaxis": {"tickformat": ",~f"}}
