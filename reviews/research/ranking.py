"""A ranking as a reader searches, filters and sorts it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculation.messages import message
from calculation.tables import STOCK_COLUMN, Cell, Column, ColumnKind, Cutoff, Ranking, Standing, Table, Verdict
from reviews.core.wording import say
from reviews.research.queue import Turn, turns
from reviews.research.runs import Earlier
from reviews.research.search import matching_codes
from reviews.research.wording import CLAUSE, NEXT, RANK, REASON, SECTOR, VERDICT, outcome_name

PAGE_SIZE = 100
MOVING = {Verdict.ADDED, Verdict.DELETED, Verdict.WAITING}

# A line, and each row's rank on the scale by which that line goes.
Spot = tuple[Cutoff, list[int | None]]

_IN_LINE = "next"
_MOVE = Column("move", message("Move"), ColumnKind.SIGNED)
_STATUSES: dict[str, tuple[Any, Callable[[Standing], bool]]] = {
    "constituent": (_("Constituents"), lambda each: each.is_constituent),
    "outsider": (_("Non-constituents"), lambda each: not each.is_constituent),
    "changing": (_("Added or deleted"), lambda each: each.verdict in {Verdict.ADDED, Verdict.DELETED}),
    "waiting": (_("Waiting list"), lambda each: each.verdict == Verdict.WAITING),
    "unranked": (_("Not ranked"), lambda each: each.rank is None),
}


@dataclass(frozen=True)
class Row:
    """`move` is the places gained since the review before; a stock that had no rank then `is_new`."""

    standing: Standing
    move: int | None
    is_new: bool
    in_buffer: bool
    turn: Turn | None = None
    rank_in_sector: int | None = None

    @property
    def tone(self) -> str:
        if self.standing.verdict in {Verdict.ADDED, Verdict.DELETED}:
            return self.standing.verdict
        return "buffer" if self.in_buffer else ""

    @property
    def needs_explaining(self) -> bool:
        standing = self.standing
        return standing.verdict in MOVING or standing.rank is None or standing.changes_anyway or self.in_buffer

    def cells(self) -> dict[str, Cell]:
        standing = self.standing
        return {
            **standing.figures,
            "rank": None if standing.rank is None else str(standing.rank),
            "rank_in_sector": None if self.rank_in_sector is None else str(self.rank_in_sector),
            "move": None if self.move is None else str(self.move),
            "code": standing.code,
            "sector": standing.sector,
            "verdict": outcome_name(standing),
            "reason": standing.reason.explanation,
            "clause": standing.reason.clause,
            "next": self.turn.label if self.turn else None,
        }


class RankingFilter(forms.Form):
    q = forms.CharField(
        label=_("Code or name"),
        required=False,
        max_length=100,
        widget=forms.SearchInput({"placeholder": _("Code or name")}),
    )
    sector = forms.ChoiceField(label=_("Sector"), required=False)
    status = forms.ChoiceField(
        label=_("Status"),
        required=False,
        choices=[
            ("", _("All stocks")),
            (_IN_LINE, _("Next in line")),
            *((key, label) for key, (label, _test) in _STATUSES.items()),
        ],
    )
    sort = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, ranking: Ranking, data: QueryDict) -> None:
        super().__init__(data)
        self.ranking = ranking
        sectors = {str(each.sector): each.sector for each in ranking.standings if each.sector}
        if sectors:
            named = [(key, say(label)) for key, label in sorted(sectors.items())]
            self.fields["sector"].choices = [("", _("All sectors")), *named]  # type: ignore[attr-defined]
        else:
            del self.fields["sector"]

    def narrow(self, standings: Sequence[Standing]) -> list[Standing]:
        """A filter that cannot be read finds nothing, rather than more than was asked for."""
        if not self.is_valid():
            return []
        found, given = list(standings), self.cleaned_data
        if given["q"]:
            codes = set(matching_codes(given["q"]))
            found = [each for each in found if each.code in codes]
        if given.get("sector"):
            found = [each for each in found if str(each.sector) == given["sector"]]
        if given["status"] == _IN_LINE:
            queue = turns(self.ranking)
            return [standing for standing in found if standing.code in queue]
        return list(filter(_STATUSES[given["status"]][1], found)) if given["status"] else found


@dataclass(frozen=True)
class Listing:
    ranking: Ranking
    earlier: Earlier | None
    query: QueryDict

    natural_order: ClassVar[Column] = RANK

    @cached_property
    def form(self) -> RankingFilter:
        return RankingFilter(self.ranking, self.query)

    @cached_property
    def leading_columns(self) -> list[Column]:
        has_sectors = "sector" in self.form.fields
        return [RANK, *([_MOVE] if self.earlier else []), STOCK_COLUMN, *([SECTOR] if has_sectors else []), VERDICT]

    @property
    def essential_columns(self) -> list[Column]:
        """Those that a phone has room for."""
        return [column for column in self.leading_columns if column not in (_MOVE, SECTOR)]

    @property
    def figure_columns(self) -> list[Column]:
        return list(self.ranking.columns)

    @property
    def columns(self) -> list[Column]:
        return [*self.leading_columns, *self.figure_columns]

    @cached_property
    def order(self) -> tuple[Column, bool]:
        """The column to sort by, and whether downwards. An unknown one means by rank."""
        asked = self.query.get("sort", "")
        column = next((each for each in self.columns if each.key == asked.removeprefix("-")), None)
        return (column, asked.startswith("-")) if column else (self.natural_order, False)

    @cached_property
    def rows(self) -> list[Row]:
        """Stocks without the figure come last, whichever way it is sorted."""
        rows = [self._row(each) for each in self.form.narrow(self._standings())]
        column, downwards = self.order
        if self.order == (self.natural_order, False):
            return rows
        cells = [(row.cells().get(column.key), row) for row in rows]
        read: Callable[[Any], Any] = say if column.kind in {ColumnKind.TEXT, ColumnKind.STOCK} else Decimal
        known = sorted(
            (pair for pair in cells if pair[0] is not None), key=lambda pair: read(pair[0]), reverse=downwards
        )
        return [row for _cell, row in known] + [row for cell, row in cells if cell is None]

    def with_cutoffs(self, first: int, last: int) -> Iterator[Row | Cutoff]:
        """The rows in that span of positions. In rank order, each line follows the last stock that is above it."""
        for position, row in enumerate(self.rows[first:last], first):
            yield row
            yield from self._lines.get(position, ())

    def pages_of_cutoffs(self) -> list[tuple[Cutoff, int]]:
        return [(line, position // PAGE_SIZE + 1) for position, lines in self._lines.items() for line in lines]

    def table(self, rows: Sequence[Row]) -> Table:
        columns = (*self.columns, REASON, CLAUSE, NEXT)
        return Table("ranking", self.ranking.title, columns, tuple(row.cells() for row in rows))

    def _standings(self) -> Sequence[Standing]:
        return self.ranking.standings

    def _spots(self) -> list[Spot]:
        return [(cutoff, [row.standing.rank for row in self.rows]) for cutoff in self.ranking.cutoffs]

    @cached_property
    def _turns(self) -> dict[str, Turn]:
        return turns(self.ranking)

    @cached_property
    def _lines(self) -> dict[int, list[Cutoff]]:
        lines: dict[int, list[Cutoff]] = {}
        for cutoff, ranks in self._spots() if self.order == (self.natural_order, False) else ():
            above = [position for position, rank in enumerate(ranks) if rank and rank <= cutoff.rank]
            if above and any(rank and rank >= cutoff.rank for rank in ranks):
                lines.setdefault(above[-1], []).append(cutoff)
        return lines

    def _row(self, standing: Standing) -> Row:
        rank, before = standing.rank, self.earlier.ranks.get(standing.code) if self.earlier else None
        zones = ((each.buffer_from, each.rank) for each in self.ranking.cutoffs if each.buffer_from)
        in_buffer = rank is not None and any(first <= rank <= last for first, last in zones)
        move = before - rank if before and rank else None
        return Row(standing, move, bool(rank and not before), in_buffer, self._turns.get(standing.code))
