"""Choosing the candidates within the limit of three (Selection Rules 2(2) to 2(4))."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import Enum
from typing import Self

from calculation.holdings import Reason
from calculation.messages import Refusal, message
from calculation.nikkei225.balance import Balance
from calculation.nikkei225.review_parameters import (
    CHANGE_LIMIT,
    GROUP_SIZE,
    SAME_SECTOR_LEAD,
    SAME_SECTOR_SWAP,
    SWAP_GAP,
    TOP_RANK,
)
from calculation.parameters import Edition
from calculation.rounding import plain

SECTOR_BALANCE = "sector_balance"
SECTOR_SWAP = "sector_swap"
WITHIN_SECTOR = "same_sector_swap"
OVERRIDDEN = "decision"


class Side(Enum):
    ADD = "add"
    DELETE = "delete"

    @property
    def other(self) -> "Side":
        return Side.DELETE if self == Side.ADD else Side.ADD


@dataclass(frozen=True)
class Pick:
    """`swap` numbers the optional swap that the stock is half of, and `gap` is that of a sector that decided it."""

    code: str
    side: Side
    reason: Reason
    swap: int | None = None
    gap: Decimal | None = None


@dataclass
class Selection:
    """`start` is the balance before any pick; `excluded` are the constituents that staff took out of the universe."""

    start: Balance
    edition: Edition
    excluded: Mapping[str, Reason] = field(default_factory=dict)
    picks: list[Pick] = field(default_factory=list)
    dropped: set[str] = field(default_factory=set)

    def run(self) -> None:
        """Make the picks, while the limit leaves places.

        1. Take the stocks that meet an absolute criterion.
        2. Fill the shorter side by sector balance.
        3. Swap from a sector with too many constituents to one with too few.
        4. Where the edition has this step, swap within a sector.
        """
        limit = self.edition[CHANGE_LIMIT]
        for side in Side:
            self.picks += self.qualified(side)[:limit]
        self._even_out()
        for swap in (self._swap_between_sectors, self._swap_within_a_sector):
            while len(self.on(Side.ADD)) < limit and (pair := swap()):
                self.picks += pair

    def take_another_place(self) -> bool:
        """After a run, make the picks that a limit higher by one would add. Says whether the rules found any."""
        before = len(self.picks)
        for side in Side:
            self.picks += self.qualified(side)[:1]
        self._even_out()
        if len(self.picks) == before:
            self.picks += self._swap_between_sectors() or self._swap_within_a_sector()
        return len(self.picks) > before

    def copy(self) -> Self:
        return replace(self, picks=list(self.picks), dropped=set(self.dropped))

    def on(self, side: Side) -> list[Pick]:
        return [pick for pick in self.picks if pick.side == side]

    def balance(self, picks: Collection[Pick] | None = None) -> Balance:
        """The balance once `picks` are made: by default, all so far."""
        balance = replace(self.start, members=set(self.start.members), settled=self.start.settled | self.dropped)
        for pick in self.picks if picks is None else picks:
            (balance.add if pick.side == Side.ADD else balance.delete)(pick.code)
        return balance

    def qualified(self, side: Side) -> list[Pick]:
        """The stocks not yet picked that meet an absolute criterion, in turn: after a run, the waiting list."""
        balance, rank_of = self.balance(), self.start.rank_of
        if side == Side.ADD:
            top = self.edition[TOP_RANK]
            return [Pick(code, side, _high(rank_of[code], top)) for code in balance.outsiders() if rank_of[code] <= top]
        size = self.edition[GROUP_SIZE]
        barred = [Pick(code, side, why) for code, why in sorted(self.excluded.items()) if code not in balance.settled]
        low = [Pick(code, side, _low(rank_of[code], size)) for code in balance.insiders() if rank_of[code] > size]
        return barred + low

    def substitutes(self, side: Side) -> list[str]:
        balance = self.balance()
        return balance.outsiders() if side == Side.ADD else balance.insiders()

    def drop(self, code: str) -> None:
        """A swap goes as a pair and nothing refills it. Any other place goes to the waiting list, or is evened out."""
        pick = self._pick_of(code)
        leaving = [each for each in self.picks if each == pick or (pick.swap and each.swap == pick.swap)]
        self._remove(leaving)
        self.dropped |= {each.code for each in leaving}
        if pick.swap:
            return
        counterweights = [each for each in self.on(pick.side.other) if each.reason.key == SECTOR_BALANCE]
        if waiting := self.qualified(pick.side):
            self.picks.append(waiting[0])
        elif counterweights:
            self._remove(counterweights[-1:])
        self._even_out()

    def substitute(self, code: str, by: str) -> None:
        pick = self._pick_of(code)
        if by not in self.substitutes(pick.side):
            raise _no_substitute(pick, by)
        text = message("Ranked %(rank)s for liquidity, and chosen by decision.", rank=self.start.rank_of[by])
        self.picks[self.picks.index(pick)] = replace(pick, code=by, reason=Reason(OVERRIDDEN, text, "2(2)④"))
        self.dropped.add(code)

    def _pick_of(self, code: str) -> Pick:
        for pick in self.picks:
            if pick.code == code:
                return pick
        raise Refusal("%(code)s is not a candidate in this review.", code=code)

    def _remove(self, picks: list[Pick]) -> None:
        self.picks = [pick for pick in self.picks if pick not in picks]

    def _even_out(self) -> None:
        """Fill the shorter side by sector balance. If no stock is left to fill it, the longer side gives way."""
        while surplus := len(self.on(Side.ADD)) - len(self.on(Side.DELETE)):
            shorter = Side.DELETE if surplus > 0 else Side.ADD
            if pick := _by_sector(self.balance(), shorter):
                self.picks.append(pick)
            else:
                self._remove([each for each in self.on(shorter.other) if not each.swap][-1:])

    def _swap_between_sectors(self) -> list[Pick]:
        balance, wide = self.balance(), self.edition[SWAP_GAP]
        gaps, number = balance.gaps.values(), len(self.on(Side.ADD)) + 1
        if max(gaps, default=0) < wide or min(gaps) > -wide:
            return []
        deletion = _by_sector(balance, Side.DELETE, number)
        addition = deletion and _by_sector(self.balance([*self.picks, deletion]), Side.ADD, number)
        return [deletion, addition] if deletion and addition else []

    def _swap_within_a_sector(self) -> list[Pick]:
        balance, number = self.balance(), len(self.on(Side.ADD)) + 1
        if not self.edition[SAME_SECTOR_SWAP] or (pair := balance.widest_lead()) is None:
            return []
        leaver, joiner = pair
        worse, better = balance.rank_of[leaver], balance.rank_of[joiner]
        if worse - better < self.edition[SAME_SECTOR_LEAD]:
            return []
        figures = {"sector": balance.label(balance.sector_of[leaver]), "lead": worse - better}
        behind = message(
            "Ranked %(rank)s, the least liquid remaining constituent in %(sector)s, %(lead)s ranks behind %(code)s.",
            rank=worse,
            code=joiner,
            **figures,
        )
        ahead = message(
            "Ranked %(rank)s, the most liquid stock available in %(sector)s, %(lead)s ranks ahead of %(code)s.",
            rank=better,
            code=leaver,
            **figures,
        )
        return [
            Pick(leaver, Side.DELETE, Reason(WITHIN_SECTOR, behind, "2(2)③"), number),
            Pick(joiner, Side.ADD, Reason(WITHIN_SECTOR, ahead, "2(2)③"), number),
        ]


def _high(rank: int, top: int) -> Reason:
    text = message("Ranked %(rank)s for liquidity, within the top %(top)s.", rank=rank, top=top)
    return Reason("high_liquidity", text, "2(2)②")


def _low(rank: int, size: int) -> Reason:
    text = message("Ranked %(rank)s for liquidity, outside the high liquidity group of %(size)s.", rank=rank, size=size)
    return Reason("low_liquidity", text, "2(2)②")


def _by_sector(balance: Balance, side: Side, swap: int | None = None) -> Pick | None:
    code = balance.next_addition() if side == Side.ADD else balance.next_deletion()
    if code is None or (sector := balance.sector_of[code]) is None:
        return None
    figures = {
        "rank": balance.rank_of[code],
        "sector": balance.label(sector),
        "count": plain(balance.gaps[sector] + balance.appropriate[sector]),
        "appropriate": plain(balance.appropriate[sector]),
    }
    if side == Side.ADD:
        text = message(
            "Ranked %(rank)s, the most liquid stock available in %(sector)s, "
            "which has %(count)s constituents against an appropriate %(appropriate)s.",
            **figures,
        )
    else:
        text = message(
            "Ranked %(rank)s, the least liquid remaining constituent in %(sector)s, "
            "which has %(count)s constituents against an appropriate %(appropriate)s.",
            **figures,
        )
    return Pick(code, side, Reason(SECTOR_SWAP if swap else SECTOR_BALANCE, text, "2(2)③"), swap, balance.gaps[sector])


def _no_substitute(pick: Pick, by: str) -> Refusal:
    if pick.side == Side.ADD:
        return Refusal(
            "%(by)s cannot be added in place of %(code)s. Choose a non-constituent of the high liquidity group "
            "that no other choice or decision involves.",
            by=by,
            code=pick.code,
        )
    return Refusal(
        "%(by)s cannot be deleted in place of %(code)s. Choose a constituent that no other choice or event involves.",
        by=by,
        code=pick.code,
    )
