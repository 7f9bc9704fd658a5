"""Two reviews of one index side by side: who crossed each cut-off, and who moved near it."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from calculation.tables import Cutoff, Ranking, Standing
from reviews.research.frames import records, standings_frame

# A stock is near a cut-off if it ends within this many places of it.
NEAR = 10


@dataclass(frozen=True)
class Move:
    """A stock in both reviews. `gain` is the places that it rose, if both ranked it."""

    code: str
    before: Standing | None
    after: Standing | None
    gain: int | None


@dataclass(frozen=True)
class Crossing:
    """What happened at one cut-off. `above` and `below` are the stocks near it in the later review."""

    cutoff: Cutoff
    entered: list[Move]
    left: list[Move]
    above: list[Move]
    below: list[Move]


@dataclass(frozen=True)
class Movements:
    """Both rankings are held against the cut-offs of the later one."""

    earlier: Ranking
    later: Ranking

    @cached_property
    def frame(self) -> pd.DataFrame:
        before, after = (standings_frame(ranking)[["rank", "standing"]] for ranking in (self.earlier, self.later))
        both = before.add_suffix("_before").join(after.add_suffix("_after"), how="outer")
        return both.assign(gain=both["rank_before"] - both["rank_after"]).sort_values(["rank_after", "rank_before"])

    @property
    def crossings(self) -> list[Crossing]:
        return [self._crossing(cutoff) for cutoff in self.later.cutoffs]

    def _crossing(self, cutoff: Cutoff) -> Crossing:
        """A stock without a rank is below every line."""
        before, after, line = self.frame["rank_before"], self.frame["rank_after"], cutoff.rank
        was_above, is_above = before.le(line).fillna(False), after.le(line).fillna(False)
        is_near = after.between(line - NEAR + 1, line + NEAR).fillna(False)
        groups = (is_above & ~was_above, was_above & ~is_above, is_near & is_above, is_near & ~is_above)
        return Crossing(cutoff, *(_moves(self.frame[group]) for group in groups))


def _moves(stocks: pd.DataFrame) -> list[Move]:
    return [Move(row["code"], row["standing_before"], row["standing_after"], row["gain"]) for row in records(stocks)]
