"""The stocks that the rules would add and delete next."""

from dataclasses import dataclass

from calculation.messages import Message, message
from calculation.tables import Ranking, Standing

# How many on each side a summary names. The rankings number them all.
NAMED = 5


@dataclass(frozen=True)
class Turn:
    """A stock's place in the queue for addition, if `is_in`, or else for deletion. `number` counts from 1."""

    standing: Standing
    is_in: bool
    number: int

    @property
    def label(self) -> Message:
        if self.is_in:
            return message("Next in %(number)s", number=self.number)
        return message("Next out %(number)s", number=self.number)


def turns(ranking: Ranking, most: int | None = None) -> dict[str, Turn]:
    """By code: those next in, in order, then those next out. `most` keeps to the first on each side."""
    if ranking.queue is None:
        return {}
    standings = {standing.code: standing for standing in ranking.standings}
    return {
        code: Turn(standings[code], is_in, number)
        for is_in, codes in ((True, ranking.queue.next_in), (False, ranking.queue.next_out))
        for number, code in enumerate(codes[:most], 1)
    }
