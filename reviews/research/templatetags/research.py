from django import template
from django.utils.html import format_html

from calculation.messages import Message
from calculation.tables import Column, Ranking, Standing, Verdict
from reviews.committee.titles import names_in, with_names
from reviews.core.encoding import digest
from reviews.core.wording import say
from reviews.research.queue import NAMED, Turn, turns
from reviews.research.ranking import Listing
from reviews.research.runs import current_outcome, sector_balance
from reviews.research.wording import VERDICTS, change_text, holding_text, in_column, outcome_name

register = template.Library()
register.filter("holding_text", holding_text)
register.filter("change_text", change_text)
register.filter("digest", digest)
register.filter("in_column", in_column)
register.filter("current_outcome", current_outcome)
register.filter("sector_balance", sector_balance)


@register.filter
def named(text: Message) -> str:
    """A message in which each stock's code is followed by its name."""
    return say(with_names(text, names_in(text)))


@register.inclusion_tag("research/_queue.html", takes_context=True)
def queue(context: template.Context, ranking: Ranking) -> dict[str, object]:
    """The first stocks next in and next out."""
    return {"request": context.get("request"), "queue": ranking.queue, "turns": turns(ranking, NAMED).values()}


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


@register.simple_tag
def outcome(standing: Standing, turn: Turn | None = None) -> str:
    """What becomes of the stock, and its turn if it is in line."""
    badge = verdict(standing.verdict)
    if standing.changes_anyway:
        badge = format_html('<span class="badge">{}</span>', say(outcome_name(standing)))
    return format_html('{} <span class="turn">{}</span>', badge, say(turn.label)) if turn else badge
