"""Who would be added, deleted or capped if a day were the base date."""

from dataclasses import dataclass
from datetime import date

from calculation.index import Index
from calculation.messages import Message, Refusal
from calculation.outcome import Outcome
from calculation.registry import INDICES
from calculation.tables import Cutoff, Ranking, Standing, Verdict
from reviews.indices.situations import official_situation
from reviews.research.runs import preview

REVIEWED = {slug: index for slug, index in INDICES.items() if index.reviews}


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
        return around_the_cutoffs(ranking) if ranking else []


def watch(index: Index, day: date) -> Watch:
    try:
        return Watch(index, preview(index, official_situation(index), day))
    except Refusal as refusal:
        return Watch(index, obstacle=refusal.message)


def around_the_cutoffs(ranking: Ranking, reach: int = 3) -> list[Standing | Cutoff]:
    """The stocks within `reach` places of each line, with the lines among them."""
    near = {rank for each in ranking.cutoffs for rank in range(each.rank - reach + 1, each.rank + reach + 1)}
    shown = [each for each in ranking.standings if each.rank in near]
    lines = [each for each in ranking.cutoffs if any(standing.rank == each.rank for standing in shown)]
    return sorted([*shown, *lines], key=lambda each: (each.rank, isinstance(each, Cutoff)))
