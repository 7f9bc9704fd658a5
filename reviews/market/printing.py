"""An import's report as lines for a terminal."""

from collections.abc import Iterator

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from reviews.core.wording import say
from reviews.market.report import Report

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


def warning_lines(report: Report) -> Iterator[str]:
    for group in report.warnings:
        yield _("Warning: %(heading)s") % {"heading": say(group.heading)}
        yield from (f"  {say(example)}" for example in group.examples[:_WARNINGS])
        yield from _rest(group.count - _WARNINGS)


def _rest(count: int) -> Iterator[str]:
    if count > 0:
        yield "  " + _("and %(count)s more") % {"count": f"{count:,}"}
