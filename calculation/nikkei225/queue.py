"""Who is next: the selection run on past the limit, and why the last place went to another stock."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import count

from calculation.messages import Message, Refusal, message
from calculation.nikkei225.review_candidates import DROP, REPLACE, Candidates, override
from calculation.nikkei225.review_parameters import CHANGE_LIMIT
from calculation.nikkei225.selection import OVERRIDDEN, SECTOR_BALANCE, SECTOR_SWAP, WITHIN_SECTOR, Pick, Side
from calculation.reviewing.discretion import STOCK
from calculation.reviewing.figures import signed
from calculation.tables import Queue, Rival

_BY_OVERRIDE = message("Staff chose it by an override.")


@dataclass(frozen=True)
class Turn:
    """The stock is `number` in line on its side, and `limit` is the lowest limit under which the review picks it."""

    side: Side
    number: int
    limit: int


@dataclass(frozen=True)
class Lineup:
    candidates: Candidates

    @cached_property
    def turns(self) -> dict[str, Turn]:
        """The stocks that a higher limit would add to the review's picks, in the order in which it would."""
        selection, turns = self.candidates.selection, dict[str, Turn]()
        decided = {pick.code for pick in selection.picks} | selection.dropped
        numbers = {side: count(1) for side in Side}
        for limit, picks in enumerate(self._under_higher_limits(), selection.edition[CHANGE_LIMIT] + 1):
            for pick in picks:
                if pick.code not in decided and pick.code not in turns:
                    turns[pick.code] = Turn(pick.side, next(numbers[pick.side]), limit)
        return turns

    @cached_property
    def unmatched(self) -> set[str]:
        """The stocks that the rules picked to even out the sides, and that an override left with nothing to match."""
        selection, by_rule = self.candidates.selection, self.candidates.by_rule(self.candidates.liquidity.reading)
        picked = {pick.code for pick in selection.picks}
        return {pick.code for pick in by_rule.picks} - picked - selection.dropped - self.turns.keys()

    @property
    def queue(self) -> Queue:
        next_in, next_out = (
            tuple(code for code, turn in self.turns.items() if turn.side == side) for side in (Side.ADD, Side.DELETE)
        )
        note = message(
            "Next in and next out count in the order in which the rules would go on if the limit of "
            "%(limit)s replacements were lifted.",
            limit=self.candidates.setting.edition[CHANGE_LIMIT],
        )
        return Queue(next_in, next_out, note)

    def rival(self, code: str, side: Side) -> Rival | None:
        """For a stock that the review could have picked, the one that took the last place on its side."""
        if not (picks := self.candidates.selection.on(side)):
            return None
        return Rival(picks[-1].code, self._ground(picks[-1], code))

    def substitute(self, code: str) -> Rival | None:
        """For a candidate that staff replaced, the stock that stands in for it."""
        picked = {pick.code for pick in self.candidates.selection.picks}
        chosen = (choice.values[STOCK] for choice in self.candidates.setting.chosen(REPLACE) if choice.code == code)
        return next((Rival(by, _BY_OVERRIDE) for by in chosen if by in picked), None)

    def _under_higher_limits(self) -> Iterator[list[Pick]]:
        """The picks under each higher limit, with staff's overrides, until the rules have no more to pick."""
        by_rule = self.candidates.by_rule(self.candidates.liquidity.reading).copy()
        while by_rule.take_another_place():
            selection = by_rule.copy()
            for choice in self.candidates.setting.chosen(DROP, REPLACE):
                # With more places, the rules may already have picked the substitute that staff chose.
                with suppress(Refusal):
                    override(selection, choice)
            yield selection.picks

    def _ground(self, last: Pick, code: str) -> Message:
        start = self.candidates.selection.start
        theirs, own = start.sector_of[last.code], start.sector_of[code]
        if last.reason.key == OVERRIDDEN:
            return _BY_OVERRIDE
        if last.reason.key not in {SECTOR_BALANCE, SECTOR_SWAP, WITHIN_SECTOR}:
            return message("It meets an absolute criterion, and those that do are taken first, in order of rank.")
        if theirs is None or own is None:
            return message("Sector balance picks only stocks that have a sector.")
        if theirs == own:
            return message("It is in the same sector, where liquidity decides.")
        if last.reason.key == WITHIN_SECTOR:
            return message("Its sector has the wider lead of a non-constituent over a constituent.")
        gaps = self._gaps_before_the_last[last.side]
        return message(
            "Its sector’s turn came first: the gap of %(theirs)s was %(their_gap)s, and that of %(own)s was %(gap)s.",
            theirs=start.label(theirs),
            their_gap=signed(gaps[theirs]),
            own=start.label(own),
            gap=signed(gaps[own]),
        )

    @cached_property
    def _gaps_before_the_last(self) -> dict[Side, dict[str, Decimal]]:
        """The gaps as they stood when each side's last pick was made."""
        selection = self.candidates.selection
        last = {pick.side: position for position, pick in enumerate(selection.picks)}
        return {side: selection.balance(selection.picks[:position]).gaps for side, position in last.items()}
