"""Sector balance (Selection Rules 2(4))."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Self

from calculation.facts import Facts
from calculation.messages import Message
from calculation.nikkei225.liquidity import Liquidity
from calculation.nikkei225.review_parameters import GROUP_SIZE, SECTOR_SHARE
from calculation.nikkei225.sectors import Sectors, sector_label
from calculation.parameters import Edition


@dataclass
class Balance:
    """The sectors' counts while stocks are chosen one at a time.

    A `settled` stock, unavailable or already chosen, is picked no more; as a member it still counts.
    """

    sector_of: dict[str, str | None]
    rank_of: dict[str, int]
    group: list[str]
    appropriate: dict[str, Decimal]
    members: set[str]
    settled: set[str]
    labels: dict[str, Message] = field(default_factory=dict)

    @classmethod
    def of(
        cls,
        facts: Facts,
        day: date,
        edition: Edition,
        liquidity: Liquidity,
        members: Iterable[str],
        unavailable: Iterable[str] = (),
    ) -> Self:
        sectors, members = Sectors(edition), set(members)
        codes = {*liquidity.rank_of, *liquidity.unranked, *members}
        sector_of = {code: sectors.of(sectors.profile(facts, code, day)) for code in codes}
        group = [each.code for each in liquidity.ranked[: edition[GROUP_SIZE]]]
        in_group = Counter(sector_of[code] for code in group)
        in_use = sorted({name for code in (*group, *members) if (name := sector_of[code])})
        appropriate = {name: in_group[name] * edition[SECTOR_SHARE] for name in (*sectors.names, *in_use)}
        labels = {name: sectors.label(name) for name in appropriate}
        return cls(sector_of, liquidity.rank_of, group, appropriate, members, set(unavailable), labels)

    def label(self, sector: str | None) -> Message:
        return self.labels.get(sector or "") or sector_label(sector)

    @property
    def gaps(self) -> dict[str, Decimal]:
        """Each sector's count of members less its appropriate number, not rounded."""
        counts = Counter(self.sector_of.get(code) for code in self.members)
        return {name: counts[name] - number for name, number in self.appropriate.items()}

    def outsiders(self) -> list[str]:
        """Those of the high liquidity group who can be added, best first."""
        return [code for code in self.group if code not in self.members and code not in self.settled]

    def insiders(self) -> list[str]:
        """The members who can be deleted, worst first."""
        return [code for code in reversed(self.rank_of) if code in self.members and code not in self.settled]

    def best_outsider(self, sector: str | None) -> str | None:
        return next((code for code in self.outsiders() if self.sector_of[code] == sector), None)

    def next_addition(self) -> str | None:
        """The best-ranked outsider of the sector with the lowest gap that has one."""
        gaps = self._gaps_of(self.outsiders())
        return min(gaps, key=gaps.__getitem__, default=None)

    def next_deletion(self) -> str | None:
        """The worst-ranked member of the sector with the highest gap."""
        gaps = self._gaps_of(self.insiders())
        return max(gaps, key=gaps.__getitem__, default=None)

    def widest_lead(self) -> tuple[str, str] | None:
        """A sector's worst-ranked member and best-ranked outsider, from the sector where the outsider leads most.

        Between equal leads, the better-ranked outsider wins.
        """
        worst_of = {self.sector_of[code]: code for code in reversed(self.insiders()) if self.sector_of[code]}
        pairs = [
            (worst_of[self.sector_of[code]], code) for code in self.outsiders() if self.sector_of[code] in worst_of
        ]
        return max(pairs, key=lambda pair: self.rank_of[pair[0]] - self.rank_of[pair[1]], default=None)

    def add(self, code: str) -> None:
        self.members.add(code)
        self.settled.add(code)

    def delete(self, code: str) -> None:
        self.members.discard(code)
        self.settled.add(code)

    def _gaps_of(self, codes: list[str]) -> dict[str, Decimal]:
        """In the order given, which therefore decides between equal gaps."""
        gaps = self.gaps
        return {code: gaps[sector] for code in codes if (sector := self.sector_of[code])}
