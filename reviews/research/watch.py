"""Who would be added, deleted or capped if a day were the base date."""

from dataclasses import dataclass, replace
from datetime import date

from calculation.index import Index
from calculation.messages import Message, Refusal
from calculation.outcome import Outcome
from calculation.registry import INDICES
from calculation.situation import Situation
from calculation.tables import Cutoff, Ranking, Standing, Verdict
from reviews.indices.models import Decision
from reviews.indices.situations import current_pin, situation_at
from reviews.market.known import load_facts
from reviews.research.runs import latest_priced_day, preview

REVIEWED = {slug: index for slug, index in INDICES.items() if index.reviews}

_NEXT_IN_LINE = 4


@dataclass(frozen=True)
class Watch:
    """Either the outcome, or why there is none."""

    index: Index
    outcome: Outcome | None = None
    obstacle: Message | None = None

    @property
    def waiting(self) -> list[Standing]:
        ranking = self.outcome and self.outcome.ranking
        return [each for each in ranking.standings if each.verdict == Verdict.WAITING] if ranking else []

    @property
    def close_calls(self) -> list[Standing | Cutoff]:
        ranking = self.outcome and self.outcome.ranking
        rows: list[Standing | Cutoff] = [*next_in_line(ranking), *ranking.cutoffs] if ranking else []
        return sorted(rows, key=lambda each: (each.rank, isinstance(each, Cutoff)))


def watch(index: Index, day: date) -> Watch:
    try:
        return Watch(index, preview(index, _situation_on(index, day), day))
    except Refusal as refusal:
        return Watch(index, obstacle=refusal.message)


def next_in_line(ranking: Ranking) -> list[Standing]:
    """The best-ranked stocks that stay out, and the worst-ranked that stay in."""
    outside, kept = (
        [each for each in ranking.standings if each.rank and each.verdict == verdict]
        for verdict in (Verdict.OUTSIDE, Verdict.KEPT)
    )
    return outside[:_NEXT_IN_LINE] + kept[-_NEXT_IN_LINE:]


def _situation_on(index: Index, day: date) -> Situation:
    """An earlier day knows nothing of what was published after it, such as the very review that it foreshadows."""
    pin = current_pin(index)
    if day != latest_priced_day(load_facts()):
        known = Decision.objects.filter(index=index.slug, published_at__date__lte=day)
        pin = replace(pin, decision_ids=tuple(known.values_list("id", flat=True)))
    return situation_at(index, pin)
