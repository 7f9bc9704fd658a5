"""Where two runs of a rule differ."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from calculation.holdings import ChangeKind
from calculation.messages import Message, message
from calculation.outcome import Outcome
from calculation.tables import STOCK_COLUMN, Cell, Column, ColumnKind, Standing, Table
from reviews.exports.sheets import cell_value
from reviews.research.queue import NAMED, turns
from reviews.research.wording import RANK, VERDICTS, change_text

_LONGEST = 20
_NO_CHANGE = message("No change")


@dataclass(frozen=True, eq=False)
class Effect:
    """One way in which the second run differs from the first. `tone` is that of its badge."""

    label: Message
    tone: str


_ADDED = Effect(message("Now added"), "add")
_NOT_ADDED = Effect(message("No longer added"), "warning")
_DELETED = Effect(message("Now deleted"), "delete")
_NOT_DELETED = Effect(message("No longer deleted"), "info")
_OTHER_TERMS = Effect(message("Another factor or date"), "factor")


@dataclass(frozen=True)
class Side:
    label: Message
    outcome: Outcome


@dataclass(frozen=True)
class Comparison:
    left: Side
    right: Side

    @property
    def changes(self) -> Table:
        """What funds would have to do differently."""
        dated = self.left.outcome.timing.effective_date != self.right.outcome.timing.effective_date
        left, right = (_changes_by_stock(side.outcome, dated=dated) for side in (self.left, self.right))
        rows: list[dict[str, Cell]] = [
            {"code": code, "left": left.get(code, _NO_CHANGE), "right": right.get(code, _NO_CHANGE)}
            for code in _differing(left, right)
        ]
        return Table("changes", message("Changes that differ"), (STOCK_COLUMN, *self._sides()), tuple(rows))

    @property
    def effects(self) -> list[tuple[Effect, list[str]]]:
        """The answer in short: the stocks of `changes`, by what becomes of them."""
        left, right = (
            {(change.code, change.kind) for change in side.outcome.changes} for side in (self.left, self.right)
        )
        stocks: dict[Effect, list[str]] = {
            effect: [] for effect in (_ADDED, _NOT_ADDED, _DELETED, _NOT_DELETED, _OTHER_TERMS)
        }
        gained = {ChangeKind.ADD: _ADDED, ChangeKind.DELETE: _DELETED}
        lost = {ChangeKind.ADD: _NOT_ADDED, ChangeKind.DELETE: _NOT_DELETED}
        effect_of = {code: lost[kind] for code, kind in left - right if kind in lost}
        effect_of |= {code: gained[kind] for code, kind in right - left if kind in gained}
        for code in (str(row[STOCK_COLUMN.key]) for row in self.changes.rows):
            stocks[effect_of.get(code, _OTHER_TERMS)].append(code)
        return [(effect, codes) for effect, codes in stocks.items() if codes]

    @property
    def workings(self) -> list[Table]:
        """The dates, warnings, queue, ranks and figures that differ."""
        tables = [self._dates(), self._cautions(), self._queue(), self._ranks(), *self._figures()]
        return [table for table in tables if table.rows]

    def _sides(self) -> tuple[Column, Column]:
        return Column("left", self.left.label, ColumnKind.TEXT), Column("right", self.right.label, ColumnKind.TEXT)

    def _dates(self) -> Table:
        labels = {"announce_by": message("Publish by"), "effective_date": message("Effective")}
        left, right = (
            {key: str(getattr(side.outcome.timing, key)) for key in labels} for side in (self.left, self.right)
        )
        rows: list[dict[str, Cell]] = [
            {"date": labels[key], "left": left[key], "right": right[key]} for key in _differing(left, right)
        ]
        columns = (Column("date", message("Date"), ColumnKind.TEXT), *self._sides())
        return Table("dates", message("Dates that differ"), columns, tuple(rows))

    def _cautions(self) -> Table:
        left, right = ({each.key: each.message for each in side.outcome.cautions} for side in (self.left, self.right))
        rows: list[dict[str, Cell]] = [
            {"left": left.get(key), "right": right.get(key)} for key in _differing(left, right)
        ]
        return Table("cautions", message("Warnings that differ"), self._sides(), tuple(rows))

    def _queue(self) -> Table:
        rankings = [side.outcome.ranking for side in (self.left, self.right)]
        rows: list[dict[str, Cell]] = []
        if (first := rankings[0]) and (second := rankings[1]) and first.queue and second.queue:
            left, right = ({code: turn.label for code, turn in turns(one).items()} for one in (first, second))
            named = turns(second, NAMED) | turns(first, NAMED)
            rows = [
                {"code": code, "left": left.get(code), "right": right.get(code)}
                for code in named
                if left.get(code) != right.get(code)
            ]
        return Table("queue", message("Next in line"), (STOCK_COLUMN, *self._sides()), tuple(rows))

    def _ranks(self) -> Table:
        """Stocks with another outcome first, then the largest moves."""
        left, right = (_standings(side.outcome) for side in (self.left, self.right))
        pairs = [(old, right[code]) for code, old in left.items() if code in right]
        moved = [(old, new) for old, new in pairs if (old.rank, old.verdict) != (new.rank, new.verdict)]
        moved.sort(
            key=lambda pair: (pair[0].verdict == pair[1].verdict, -abs((pair[0].rank or 0) - (pair[1].rank or 0)))
        )
        rows: list[dict[str, Cell]] = [
            {
                "code": old.code,
                "left_rank": str(old.rank) if old.rank else None,
                "left": VERDICTS[old.verdict],
                "right_rank": str(new.rank) if new.rank else None,
                "right": VERDICTS[new.verdict],
            }
            for old, new in moved
        ]
        columns = [each for side in self._sides() for each in (side, Column(f"{side.key}_rank", RANK.label))]
        return _abridged("ranks", message("Ranks that differ"), [STOCK_COLUMN, *columns], rows)

    def _figures(self) -> Iterator[Table]:
        others = {table.key: table for table in self.right.outcome.tables}
        for table in self.left.outcome.tables:
            if (other := others.get(table.key)) and other.columns == table.columns:
                yield self._differing_figures(table, other)

    def _differing_figures(self, table: Table, other: Table) -> Table:
        """Rows are matched by their first cell. The largest differences come first."""
        first, *rest = table.columns
        left, right = ({str(row[first.key]): row for row in each.rows} for each in (table, other))
        found = [
            (
                _gap(old, new, column),
                {first.key: row[first.key], "figure": _with_unit(column), "left": old, "right": new},
            )
            for key, row in (left | right).items()
            for column in rest
            if (old := left.get(key, {}).get(column.key)) != (new := right.get(key, {}).get(column.key))
        ]
        found.sort(key=lambda pair: -pair[0])
        sides = (Column(side.key, side.label) for side in self._sides())
        columns = [first, Column("figure", message("Figure"), ColumnKind.TEXT), *sides]
        return _abridged(table.key, table.title, columns, [row for _gap, row in found])


def _changes_by_stock(outcome: Outcome, *, dated: bool) -> dict[str, Message]:
    """A date is named where it is not the outcome's own, or where the two outcomes' differ."""
    texts: dict[str, Message] = {}
    for change in outcome.changes:
        text = change_text(change)
        if dated or change.date != outcome.timing.effective_date:
            text = message("%(change)s from %(day)s", change=text, day=change.date)
        earlier = texts.get(change.code)
        texts[change.code] = message("%(first)s; %(then)s", first=earlier, then=text) if earlier else text
    return texts


def _standings(outcome: Outcome) -> dict[str, Standing]:
    return {each.code: each for each in outcome.ranking.standings} if outcome.ranking else {}


def _differing(left: Mapping[str, object], right: Mapping[str, object]) -> list[str]:
    return [key for key in {**left, **right} if left.get(key) != right.get(key)]


def _gap(old: Cell, new: Cell, column: Column) -> Decimal:
    before, after = (
        value if isinstance(value := cell_value(cell, column), Decimal) else Decimal(0) for cell in (old, new)
    )
    return abs(after - before)


def _with_unit(column: Column) -> Message:
    return message("%(label)s (%%)", label=column.label) if column.kind == ColumnKind.PERCENT else column.label


def _abridged(key: str, title: Message, columns: list[Column], rows: list[dict[str, Cell]]) -> Table:
    note = message("The %(shown)s largest of %(count)s differences.", shown=_LONGEST, count=len(rows))
    return Table(key, title, tuple(columns), tuple(rows[:_LONGEST]), note if len(rows) > _LONGEST else None)
