"""The sector ranking: all sectors side by side, each sector's own list, and the gaps over past reviews."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import pandas as pd

from calculation.messages import Message, message
from calculation.outcome import Outcome
from calculation.tables import Cell, Column, ColumnKind, Cutoff, Ranking, Standing, Table, Verdict
from reviews.exports.sheets import Sheet
from reviews.market.models import Security
from reviews.research.frames import records, standings_frame
from reviews.research.queue import Turn, turns
from reviews.research.ranking import Listing, Row, Spot
from reviews.research.wording import RANK, RANK_IN_SECTOR, SECTOR

FILE_COLUMNS = ("sector", "rank_in_sector", "rank", "code", "name", "name_ja", "outcome", "next_in", "next_out")


@dataclass(frozen=True)
class First:
    """The stock that a sector would give next. It has a `turn` if the rules would get to it."""

    standing: Standing
    turn: Turn | None


@dataclass(frozen=True)
class Sector:
    """`figures` is the sector's row in the review's table of sectors."""

    figures: dict[str, Cell]
    additions: list[Standing]
    deletions: list[Standing]
    first_in: First | None
    first_out: First | None

    @property
    def key(self) -> str:
        return str(self.figures[SECTOR.key])

    @property
    def line(self) -> Cutoff:
        """Under as many of the sector's stocks as its appropriate number has whole places for."""
        label = message(
            "%(sector)s: the appropriate number is %(number)s",
            sector=self.figures[SECTOR.key],
            number=self.figures["appropriate"],
        )
        return Cutoff(int(Decimal(str(self.figures["appropriate"]))), label)


@dataclass(frozen=True)
class SectorRanking:
    """`balance` is the review's table of sectors."""

    ranking: Ranking
    balance: Table

    @cached_property
    def frame(self) -> pd.DataFrame:
        """Every ranked stock, sector by sector in the order of `balance`. Any other sector comes last."""
        ranked = standings_frame(self.ranking).dropna(subset="rank")
        position = {str(row[SECTOR.key]): number for number, row in enumerate(self.balance.rows)}
        return ranked.assign(
            rank_in_sector=ranked.groupby("sector").cumcount() + 1,
            position=ranked["sector"].map(position).fillna(len(position)),
        ).sort_values(["position", "sector", "rank"])

    @cached_property
    def sectors(self) -> list[Sector]:
        available = self.frame[self.frame["is_available"]]
        first_in = self._firsts(available[~available["is_constituent"]].groupby("sector").head(1))
        first_out = self._firsts(available[available["is_constituent"]].groupby("sector").tail(1))
        return [
            Sector(
                row,
                self._moving(Verdict.ADDED, row[SECTOR.key]),
                self._moving(Verdict.DELETED, row[SECTOR.key])[::-1],
                first_in.get(str(row[SECTOR.key])),
                first_out.get(str(row[SECTOR.key])),
            )
            for row in self.balance.rows
        ]

    @property
    def firsts_table(self) -> Table:
        rows: list[dict[str, Cell]] = [
            {
                SECTOR.key: sector.figures[SECTOR.key],
                "in": sector.first_in.standing.code if sector.first_in else None,
                "in_rank": str(sector.first_in.standing.rank) if sector.first_in else None,
                "out": sector.first_out.standing.code if sector.first_out else None,
                "out_rank": str(sector.first_out.standing.rank) if sector.first_out else None,
            }
            for sector in self.sectors
        ]
        columns = (
            SECTOR,
            Column("in", message("First in"), ColumnKind.STOCK),
            Column("in_rank", RANK.label),
            Column("out", message("First out"), ColumnKind.STOCK),
            Column("out_rank", RANK.label),
        )
        return Table("firsts", message("The stocks that each sector would give next"), columns, tuple(rows))

    def sheet(self, codes: Sequence[str]) -> Sheet:
        """The file that other programs read, so it is the same in both languages."""
        names = {code: pair for code, *pair in Security.objects.values_list("code", "name", "name_ja")}
        rows = [
            [
                *(row["sector"], row["rank_in_sector"], row["rank"], row["code"], *names.get(row["code"], ("", ""))),
                *(outcome_key(row["standing"]), row["next_in"], row["next_out"]),
            ]
            for row in records(self.frame.loc[list(codes)])
        ]
        return Sheet("sectors", FILE_COLUMNS, rows)

    def _moving(self, verdict: Verdict, sector: Cell) -> list[Standing]:
        standings = self.ranking.standings
        return [standing for standing in standings if standing.verdict == verdict and standing.sector == sector]

    def _firsts(self, stocks: pd.DataFrame) -> dict[str, First]:
        queue = turns(self.ranking)
        return {row["sector"]: First(row["standing"], queue.get(row["code"])) for row in records(stocks)}


def outcome_key(standing: Standing) -> str:
    """What the review does to the stock, once the other decisions that are due by then have been made."""
    if standing.verdict == Verdict.ADDED:
        return "add"
    if standing.verdict == Verdict.DELETED and not standing.changes_anyway:
        return "delete"
    return "stays" if standing.is_constituent != standing.changes_anyway else "outside"


@dataclass(frozen=True)
class SectorListing(Listing):
    """The ranked stocks sector by sector, with a line at each sector's appropriate number."""

    source: SectorRanking

    natural_order = RANK_IN_SECTOR

    @cached_property
    def leading_columns(self) -> list[Column]:
        return [RANK_IN_SECTOR, *super().leading_columns]

    @property
    def figure_columns(self) -> list[Column]:
        return [column for column in self.ranking.columns if column.key == self.ranking.measure]

    @cached_property
    def sector(self) -> Sector | None:
        """The sector that the reader chose."""
        return next((sector for sector in self.source.sectors if sector.key == self.query.get(SECTOR.key)), None)

    def pages_of_cutoffs(self) -> list[tuple[Cutoff, int]]:
        return []

    def _standings(self) -> Sequence[Standing]:
        return self.source.frame["standing"].tolist()

    def _row(self, standing: Standing) -> Row:
        return replace(super()._row(standing), rank_in_sector=self._ranks_in_sector[standing.code])

    def _spots(self) -> list[Spot]:
        """The cut-offs of the whole ranking would repeat in every sector, so they show only in one sector's list."""
        lines = [
            (sector.line, [row.rank_in_sector if str(row.standing.sector) == sector.key else None for row in self.rows])
            for sector in self.source.sectors
        ]
        return [*lines, *(super()._spots() if self.sector else ())]

    @cached_property
    def _ranks_in_sector(self) -> dict[str, int]:
        return dict(zip(self.source.frame.index, self.source.frame["rank_in_sector"].tolist(), strict=True))


@dataclass(frozen=True)
class GapHistory:
    """Each sector's gap on each review's base date, and with that review's changes. `runs` are oldest first."""

    runs: Sequence[tuple[Outcome, Table]]

    @cached_property
    def labels(self) -> dict[str, Cell]:
        """The latest review's sectors in its order, then those that only earlier editions had."""
        rows = [row for _outcome, balance in reversed(self.runs) for row in balance.rows]
        return {str(row[SECTOR.key]): row[SECTOR.key] for row in rows}

    @cached_property
    def frame(self) -> pd.DataFrame:
        """A row for each sector, and a column for each base date and each effective date."""
        gaps = {
            str(day): {str(row[SECTOR.key]): row[key] for row in balance.rows}
            for outcome, balance in self.runs
            for day, key in ((outcome.timing.base_date, "gap_before"), (outcome.timing.effective_date, "gap_after"))
        }
        return pd.DataFrame(gaps).reindex(list(self.labels)).rename_axis(SECTOR.key)

    @property
    def table(self) -> Table:
        headings: dict[str, Message] = {}
        for outcome, _balance in self.runs:
            base_date, effective_date = outcome.timing.base_date, outcome.timing.effective_date
            headings[str(base_date)] = message("Base date %(day)s", day=base_date)
            headings[str(effective_date)] = message("After the review %(day)s", day=effective_date)
        columns = (SECTOR, *(Column(key, label, ColumnKind.SIGNED) for key, label in headings.items()))
        rows = tuple(
            {key: row[key] for key in headings} | {SECTOR.key: self.labels[row[SECTOR.key]]}
            for row in records(self.frame)
        )
        return Table("gaps", message("How has each gap moved?"), columns, rows)
