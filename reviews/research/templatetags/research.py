from django import template
from django.utils.html import format_html

from calculation.tables import Cell, Column, ColumnKind, Standing, Verdict
from reviews.core import formatting
from reviews.core.encoding import digest
from reviews.core.wording import say
from reviews.exports.sheets import cell_text
from reviews.research.ranking import Listing
from reviews.research.wording import VERDICTS, change_text, holding_text

register = template.Library()
register.filter("holding_text", holding_text)
register.filter("change_text", change_text)
register.filter("digest", digest)

# From this many digits on, a sum of yen is easier to read in large units.
_LONG = 8


@register.filter
def in_column(cell: Cell, column: Column) -> str:
    if column.kind == ColumnKind.YEN and isinstance(cell, str) and len(cell.partition(".")[0]) >= _LONG:
        return formatting.yen_short(cell)
    return cell_text(cell, column)


@register.filter
def figure(standing: Standing, column: Column) -> str:
    return in_column(standing.figures.get(column.key), column)


@register.filter
def next_sort(listing: Listing, column: Column) -> str:
    """A second click on a heading turns the order round."""
    return f"-{column.key}" if listing.order == (column, False) else column.key


@register.simple_tag
def verdict(value: Verdict) -> str:
    """Constituents stand out from the many stocks that are simply outside."""
    tone = {Verdict.KEPT: "badge info", Verdict.OUTSIDE: "muted"}.get(value, f"badge {value}")
    return format_html('<span class="{}">{}</span>', tone, say(VERDICTS[value]))
