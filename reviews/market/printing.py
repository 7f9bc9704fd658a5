"""An import's report as lines for a terminal."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from calculation.levels.gate.summary import CloseSummary
from reviews.core.formatting import number, signed
from reviews.core.wording import say
from reviews.market.report import Preview, Report

_FILES, _WARNINGS = 30, 3


def report_lines(report: Report) -> Iterator[str]:
    for each in report.files[:_FILES]:
        yield (
            f"{each.file}: {say(each.table)}, "
            + _("rows: %(rows)s") % {"rows": f"{each.rows:,}"}
            + f" ({say(each.layout)})"
        )
        yield from (f"  {say(assumption)}" for assumption in each.assumptions)
    yield from _rest(len(report.files) - _FILES)
    for tally in report.tallies:
        counts = {name: f"{getattr(tally, name):,}" for name in ("new", "changed", "removed", "unchanged")}
        yield (
            f"{say(tally.table)}: "
            + _("%(new)s new, %(changed)s changed, %(removed)s removed, %(unchanged)s unchanged") % counts
        )
    for cell in report.differences:
        change = (
            f"{say(cell.column)} {cell.before or '–'} → {cell.after or '–'}"
            if cell.column
            else pgettext("rows", "Removed")
        )
        yield f"  {say(cell.table)} {cell.row}: {change}"


def forecast_lines(preview: Preview) -> Iterator[str]:
    for forecast in preview.closes:
        index = say(forecast.index)
        if forecast.latest:
            yield _("%(index)s: closes that will be published: %(count)s") % {"index": index, "count": forecast.count}
            yield from (f"  {day}  {number(level)}" for day, level in forecast.levels[:-1])
            yield from _close_lines(forecast.latest)
        if forecast.held_on:
            yield _("%(index)s: the close of %(day)s will be held") % {"index": index, "day": forecast.held_on}
            yield from _close_lines(forecast.held) if forecast.held else ()
            yield from (f"  {say(cause)}" for cause in forecast.causes)
        if forecast.errors:
            counted = {"index": index, "count": forecast.errors}
            yield _("%(index)s: published closes that this data contradicts: %(count)s") % counted
    if preview.publishes:
        yield _("Importing publishes these levels, except any that are held. A close can never be rewritten.")


def _close_lines(close: CloseSummary) -> Iterator[str]:
    change = "" if close.change is None else f"  {signed(close.change)} ({signed(close.change_percent, 2)}%)"
    yield f"  {close.date}  {number(close.level)}{change}"
    for line in close.movers:
        figures = {"code": line.code, "move": signed(line.move, 2), "points": signed(line.points, 2)}
        yield "    " + _("%(code)s: %(move)s%%, %(points)s points") % figures


def warning_lines(report: Report) -> Iterator[str]:
    for group in report.warnings:
        yield _("Warning: %(heading)s") % {"heading": say(group.heading)}
        yield from (f"  {say(example)}" for example in group.examples[:_WARNINGS])
        yield from _rest(group.count - _WARNINGS)


def _rest(count: int) -> Iterator[str]:
    if count > 0:
        yield "  " + _("and %(count)s more") % {"count": f"{count:,}"}
