"""A ranking as a reader searches, filters and sorts it."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from calculation.messages import message
from calculation.tables import STOCK_COLUMN, Cell, Column, ColumnKind, Cutoff, Ranking, Standing, Table, Verdict
from reviews.core.wording import say
from reviews.research.runs import Earlier
from reviews.research.search import matching_codes
from reviews.research.wording import CLAUSE, RANK, REASON, SECTOR, VERDICT, VERDICTS

PAGE_SIZE = 100
MOVING = {Verdict.ADDED, Verdict.DELETED, Verdict.WAITING}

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

    @property
    def tone(self) -> str:
        verdict = self.standing.verdict
        return verdict if verdict in {Verdict.ADDED, Verdict.DELETED} else "buffer" if self.in_buffer else ""

    @property
    def needs_explaining(self) -> bool:
        return self.standing.verdict in MOVING or self.standing.rank is None or self.in_buffer

    def cells(self) -> dict[str, Cell]:
        standing = self.standing
        return {
            **standing.figures,
            "rank": None if standing.rank is None else str(standing.rank),
            "move": None if self.move is None else str(self.move),
            "code": standing.code,
            "sector": standing.sector,
            "verdict": VERDICTS[standing.verdict],
            "reason": standing.reason.explanation,
            "clause": standing.reason.clause,
        }


class RankingFilter(forms.Form):
    q = forms.CharField(label=_("Code or name"), required=False, max_length=100, widget=forms.SearchInput)
    sector = forms.ChoiceField(label=_("Sector"), required=False)
    status = forms.ChoiceField(
        label=_("Status"),
        required=False,
        choices=[("", _("All stocks")), *((key, label) for key, (label, _test) in _STATUSES.items())],
    )
    sort = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, ranking: Ranking, data: QueryDict) -> None:
        super().__init__(data)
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
        return list(filter(_STATUSES[given["status"]][1], found)) if given["status"] else found


@dataclass(frozen=True)
class Listing:
    ranking: Ranking
    earlier: Earlier | None
    query: QueryDict

    @cached_property
    def form(self) -> RankingFilter:
        return RankingFilter(self.ranking, self.query)

    @cached_property
    def leading_columns(self) -> list[Column]:
        has_sectors = "sector" in self.form.fields
        return [RANK, *([_MOVE] if self.earlier else []), STOCK_COLUMN, *([SECTOR] if has_sectors else []), VERDICT]

    @property
    def columns(self) -> list[Column]:
        return [*self.leading_columns, *self.ranking.columns]

    @cached_property
    def order(self) -> tuple[Column, bool]:
        """The column to sort by, and whether downwards. An unknown one means by rank."""
        asked = self.query.get("sort", "")
        column = next((each for each in self.columns if each.key == asked.removeprefix("-")), None)
        return (column, asked.startswith("-")) if column else (RANK, False)

    @cached_property
    def rows(self) -> list[Row]:
        """Stocks without the figure come last, whichever way it is sorted."""
        rows = [self._row(each) for each in self.form.narrow(self.ranking.standings)]
        column, downwards = self.order
        if self.order == (RANK, False):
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
        return Table("ranking", self.ranking.title, (*self.columns, REASON, CLAUSE), tuple(row.cells() for row in rows))

    @cached_property
    def _lines(self) -> dict[int, list[Cutoff]]:
        lines: dict[int, list[Cutoff]] = {}
        ranks = [row.standing.rank for row in self.rows if row.standing.rank] if self.order == (RANK, False) else []
        for cutoff in self.ranking.cutoffs:
            above = sum(rank <= cutoff.rank for rank in ranks)
            if above and ranks[-1] >= cutoff.rank:
                lines.setdefault(above - 1, []).append(cutoff)
        return lines

    def _row(self, standing: Standing) -> Row:
        rank, before = standing.rank, self.earlier.ranks.get(standing.code) if self.earlier else None
        zones = ((each.buffer_from, each.rank) for each in self.ranking.cutoffs if each.buffer_from)
        in_buffer = rank is not None and any(first <= rank <= last for first, last in zones)
        return Row(standing, before - rank if before and rank else None, bool(rank and not before), in_buffer)
