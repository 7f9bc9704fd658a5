"""Ranked stocks that compete for a fixed number of places, with a buffer that favours the constituents."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from calculation.messages import Message, message
from calculation.reviewing.reconstitution import with_buffer
from calculation.tables import Queue, Rival


@dataclass(frozen=True)
class Contest:
    """`contenders` are in rank order. The `protected` ones, constituents within the top `buffer`, choose first."""

    contenders: Sequence[str]
    rank_of: Mapping[str, int]
    protected: Collection[str]
    places: int
    buffer: int

    @cached_property
    def order(self) -> list[str]:
        """The order in which the contenders take places, however many there are."""
        return with_buffer(self.contenders, self.protected, len(self.contenders))

    @cached_property
    def winners(self) -> list[str]:
        return self.order[: self.places]

    @property
    def queue(self) -> Queue:
        note = message(
            "Next in would take a further place beyond the %(places)s. Next out would lose its place if there "
            "were one fewer.",
            places=self.places,
        )
        return Queue(tuple(self.order[self.places :]), tuple(reversed(self.winners)), note)

    def summary(self, constituents: Collection[str]) -> Message:
        ranks = [rank for code, rank in self.rank_of.items() if code in constituents]
        return message(
            "Constituents that the buffer keeps, outside the top %(places)s: %(kept)s. "
            "Constituents outside the top %(buffer)s: %(beyond)s.",
            places=self.places,
            kept=sum(self.rank_of[code] > self.places for code in self.winners if code in self.protected),
            buffer=self.buffer,
            beyond=sum(rank > self.buffer for rank in ranks),
        )

    def rival(self, code: str) -> Rival | None:
        """For a ranked stock without a place, the holder of the last one."""
        if code not in self.rank_of or code in self.winners or not self.winners:
            return None
        last = self.winners[-1]
        if self.rank_of[last] < self.rank_of[code]:
            return Rival(last, message("It ranks higher."))
        if code not in self.contenders:
            return None
        ground = message("It ranks lower, but a constituent within the top %(buffer)s comes first.", buffer=self.buffer)
        return Rival(last, ground)
