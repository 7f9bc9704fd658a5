"""An import before it is stored."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from functools import cached_property, partial
from typing import Any, NamedTuple

from django.db.models import Q

from calculation.facts import Facts
from calculation.messages import Message
from calculation.prices import COLUMNS, Panel, Prices
from reviews.core import clock
from reviews.core.encoding import digest
from reviews.market import blocks, known
from reviews.market.importing.spool import Spool
from reviews.market.importing.tables import CLOSURES, PRICE_MONTHS, WARNINGS, FactTable, Key, readable_tables
from reviews.market.models import PriceBlock, Values
from reviews.market.report import Difference
from reviews.market.suspicions import Suspicion


class Edit(NamedTuple):
    """A new row has no `before`, and a removed one no `after`."""

    before: Values | None
    after: Values | None

    @property
    def rows(self) -> list[Values]:
        return [row for row in self if row]


@dataclass
class PriceChanges:
    """What the draft does to single prices."""

    counts: Counter[str] = field(default_factory=Counter)
    differences: list[Difference] = field(default_factory=list)
    codes: set[str] = field(default_factory=set)


class Draft:
    """Edits to the facts as they stood after import `base`, and a view of the facts as they would then be."""

    def __init__(self, received_at: datetime | None = None) -> None:
        self.received_at = received_at or clock.now()
        self.base = known.latest_import_id()
        self.edits: dict[FactTable, dict[Key, Edit]] = defaultdict(dict)
        self.unchanged: Counter[FactTable] = Counter()
        self.spool = Spool()
        self.prices = PriceChanges()
        self.faults: list[Message] = []
        self.suspicions: list[Suspicion] = []
        self._stored: dict[FactTable, dict[Key, Values]] = {}

    def stored(self, table: FactTable, codes: Collection[str] | None = None) -> dict[Key, Values]:
        """The rows before the draft. If the first call names `codes`, the draft only ever sees those stocks' rows."""
        if table not in self._stored:
            facts = table.model.objects.known_at(self.base)
            rows = (facts if codes is None else facts.filter(Q(code__in=codes))).stated()
            self._stored[table] = {table.key_of(row): row for row in rows}
        return self._stored[table]

    def rows(self, table: FactTable) -> list[Values]:
        """The table as the draft would leave it."""
        edits = self.edits.get(table, {})
        kept = [row for key, row in self.stored(table).items() if key not in edits]
        return kept + [edit.after for edit in edits.values() if edit.after]

    def put(self, table: FactTable, row: Values) -> None:
        key = table.key_of(row)
        before = self.stored(table).get(key)
        if row == before:
            self.unchanged[table] += 1
            self.edits[table].pop(key, None)
        else:
            self.edits[table][key] = Edit(before, row)

    def remove(self, table: FactTable, row: Values) -> None:
        key = table.key_of(row)
        self.edits[table][key] = Edit(self.stored(table)[key], None)

    def edits_to(self, *tables: FactTable) -> list[Edit]:
        return [edit for table in tables for edit in self.edits.get(table, {}).values()]

    def grid(self, month: date, names: Collection[str] = blocks.COLUMNS) -> blocks.Grid:
        """The month's prices as the draft would leave them."""
        edit = self.edits.get(PRICE_MONTHS, {}).get((month,))
        row = edit.after if edit else self.stored(PRICE_MONTHS).get((month,))
        if row is None:
            return blocks.Grid()
        if row["block_id"] in self.spool.blocks:
            return blocks.decode(self.spool.content(row["block_id"]), names)
        return blocks.stored_grid(row["block_id"], names)

    @property
    def changed_tables(self) -> list[FactTable]:
        """Warnings aside."""
        return [table for table, edits in self.edits.items() if edits and table != WARNINGS]

    @property
    def codes(self) -> list[str]:
        """The stocks whose facts change."""
        return sorted(self.prices.codes.union(self.codes_in(*self.changed_tables)))

    def codes_in(self, *tables: FactTable) -> list[str]:
        """The stocks that the edits to these tables name."""
        rows = [row for edit in self.edits_to(*tables) for row in edit.rows]
        return sorted({row[name] for row in rows for name in ("code", "new_code") if name in row})

    @property
    def fingerprint(self) -> str:
        return digest({table.model._meta.label_lower: self.digest_of(table) for table in self.changed_tables})

    def digest_of(self, table: FactTable) -> str:
        return digest([edit for _, edit in sorted(self.edits[table].items())])

    @cached_property
    def facts(self) -> Facts:
        """The facts, less prices, as the draft would leave them. Read it only once every edit is made."""
        before = known.load_facts(self.base)
        held: dict[str, Any] = {name: getattr(before, name) for name, _ in known.RECORDS.values()}
        for table in readable_tables().values():
            if table.model in known.RECORDS and self.edits_to(table):
                held[known.RECORDS[table.model][0]] = known.as_records(table.model, self.rows(table))
        return Facts(calendar=known.as_calendar(self.rows(CLOSURES)), **held)

    @cached_property
    def facts_with_prices(self) -> Facts:
        def panel(month: date, names: Collection[str]) -> Panel:
            return self.grid(month, names).panel

        months = [row["month"] for row in self.rows(PRICE_MONTHS)]
        prices = Prices(
            {month: partial(panel, month, COLUMNS) for month in months},
            light={month: partial(panel, month, ("close", "quote")) for month in months},
        )
        return replace(self.facts, prices=prices)

    @cached_property
    def months(self) -> dict[date, PriceBlock]:
        """Every month's block as the draft would leave it, oldest first. Read its prices through `grid`."""
        digests = {row["month"]: row["block_id"] for row in self.rows(PRICE_MONTHS)}
        found = PriceBlock.objects.defer("content").in_bulk(digests.values()) | self.spool.blocks
        return {month: found[digests[month]] for month in sorted(digests)}
