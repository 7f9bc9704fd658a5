"""Bar charts on paper."""

from collections.abc import Callable
from functools import partial

from reportlab.graphics.charts.barcharts import HorizontalBarChart
from reportlab.graphics.charts.legends import Legend
from reportlab.graphics.shapes import Drawing, Line, String
from reportlab.lib.colors import HexColor

from reviews.core.wording import say
from reviews.exports.pdf_text import FONT, INK, RULE, printable
from reviews.research.charts import BAR_COLOURS, Plot, shortened
from reviews.research.wording import in_column

_TYPE_SIZE = 7.5
_LABELS, _FOOT, _HEAD = 170, 16, 26
# The axis reaches this far beyond the longest bar, for its figure.
_ROOM = 1.12


def bar_chart(plot: Plot) -> Callable[[float], Drawing]:
    return partial(_draw, plot)


def _draw(plot: Plot, width: float) -> Drawing:
    series, colours = plot.chart.series, [HexColor(each) for each in BAR_COLOURS]
    bars = _bars(plot, width)
    drawing = Drawing(width, _FOOT + bars.height + _HEAD, initialFontName=FONT)
    for number, colour in enumerate(reversed(colours[: len(series)])):
        bars.bars[number].fillColor = colour
    drawing.add(bars)
    for guide in plot.chart.guides:
        low, high = bars.valueAxis.valueMin, bars.valueAxis.valueMax
        x = bars.x + bars.width * (float(guide.value) - low) / (high - low)
        drawing.add(Line(x, bars.y, x, bars.y + bars.height, strokeColor=INK, strokeWidth=0.6, strokeDashArray=[3, 2]))
        drawing.add(String(x - 3, bars.y + 4, say(guide.label), fontName=FONT, fontSize=_TYPE_SIZE, textAnchor="end"))
    legend = Legend()
    legend.x, legend.y, legend.columnMaximum, legend.alignment = _LABELS, round(drawing.height) - 8, 1, "right"
    legend.fontName, legend.fontSize, legend.dx, legend.dy, legend.strokeColor = FONT, _TYPE_SIZE, 7, 7, None
    legend.colorNamePairs = [
        (colour, say(plot.column(key).label)) for colour, key in zip(colours, series, strict=False)
    ]
    drawing.add(legend)
    return drawing


def _bars(plot: Plot, width: float) -> HorizontalBarChart:
    # ReportLab stacks a group's bars from the bottom up.
    series = plot.chart.series[::-1]
    bars, data = HorizontalBarChart(), [plot.values(key) for key in series]
    bars.x, bars.y, bars.width = _LABELS, _FOOT, round(width) - _LABELS - 10
    bars.height, bars.data = round(len(plot.rows) * (5 + 7.5 * len(data))), data
    bars.bars.strokeColor = None
    bars.categoryAxis.categoryNames = [printable(shortened(plot.label(row))) for row in plot.rows]
    bars.categoryAxis.reverseDirection, bars.categoryAxis.visibleTicks = True, False
    reach = max(*map(max, data), *(float(each.value) for each in plot.chart.guides), 1)
    bars.valueAxis.valueMin, bars.valueAxis.valueMax = min(*map(min, data), 0) * _ROOM, reach * _ROOM
    bars.categoryAxis.labelAxisMode, bars.barLabelFormat = "low", "values"
    bars.barLabelArray = [[in_column(row[key], plot.column(key)) for row in plot.rows] for key in series]
    bars.barLabels.fontName, bars.barLabels.fontSize = FONT, _TYPE_SIZE - 1
    bars.barLabels.boxAnchor, bars.barLabels.dx = "w", 3
    for axis in (bars.categoryAxis, bars.valueAxis):
        axis.labels.fontName, axis.labels.fontSize, axis.strokeColor = FONT, _TYPE_SIZE, RULE
    return bars
