"""Sector balance (Selection Rules 2(4))."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Self

from calculation.facts import Facts
from calculation.nikkei225.liquidity import Liquidity
from calculation.nikkei225.review_parameters import GROUP_SIZE, SECTOR_SHARE
from calculation.nikkei225.sectors import Sectors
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
        sector_of = {code: sectors.of(facts.profile(code, day)) for code in codes}
        group = [each.code for each in liquidity.ranked[: edition[GROUP_SIZE]]]
        in_group = Counter(sector_of[code] for code in group)
        in_use = sorted({name for code in (*group, *members) if (name := sector_of[code])})
        appropriate = {name: in_group[name] * edition[SECTOR_SHARE] for name in (*sectors.names, *in_use)}
        return cls(sector_of, liquidity.rank_of, group, appropriate, members, set(unavailable))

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
