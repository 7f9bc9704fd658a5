"""The stored facts, as the calculation wants them.

Every cache here is keyed by a digest of content and never by an id, so a rollback, a restore or another database
cannot make it wrong, and an import costs only the tables that it touched.
"""

from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache, partial
from typing import Any

import msgspec

from calculation import prices, records
from calculation.calendar import Calendar
from calculation.facts import Facts
from calculation.prices import Panel, Prices
from reviews.market import models
from reviews.market.models import Closure, Fact, Import, PriceMonth, Values

# The models that `Facts` holds, with its name for them and the class of their records.
RECORDS: dict[type[Fact], tuple[str, Any]] = {
    models.Classification: ("classifications", records.Classification),
    models.ShareRecord: ("shares", records.ShareRecord),
    models.Designation: ("designations", records.Designation),
    models.Action: ("actions", records.Action),
    models.Dividend: ("dividends", records.Dividend),
}
_PANELS_KEPT = 132


@dataclass(frozen=True)
class Version:
    """One table after one import. Versions with the same digest are equal, whichever import they were read at."""

    model: type[Fact]
    digest: str
    import_id: int = field(compare=False)

    def rows(self) -> list[Values]:
        return self.model.objects.known_at(self.import_id).stated() if self.digest else []


def latest_import_id() -> int:
    return Import.objects.order_by("id").values_list("id", flat=True).last() or 0


def load_calendar(import_id: int | None = None) -> Calendar:
    return _calendar(*versions(import_id, Closure))


def load_facts(import_id: int | None = None) -> Facts:
    """The facts as they stood after that import; by default, as they stand. Prices are decoded when first read."""
    return _facts(*versions(import_id, Closure, PriceMonth, *RECORDS))


def as_records(model: type[Fact], rows: list[Values]) -> tuple[Any, ...]:
    return tuple(msgspec.convert(row, RECORDS[model][1]) for row in rows)


def as_calendar(closures: list[Values]) -> Calendar:
    halts = frozenset(row["date"] for row in closures if row["kind"] == Closure.Kind.HALT)
    return Calendar(frozenset(row["date"] for row in closures) - halts, halts)


def versions(import_id: int | None, *tables: type[Fact]) -> list[Version]:
    imports = Import.objects.all() if import_id is None else Import.objects.filter(pk__lte=import_id)
    pk, digests = imports.order_by("id").values_list("id", "versions").last() or (0, {})
    return [Version(model, digests.get(model._meta.label_lower, ""), pk) for model in tables]


@lru_cache(maxsize=4)
def _facts(closures: Version, months: Version, *tables: Version) -> Facts:
    held = {RECORDS[table.model][0]: _records(table) for table in tables}
    return Facts(prices=_prices(months), calendar=_calendar(closures), **held)


@lru_cache(maxsize=3 * len(RECORDS))
def _records(table: Version) -> tuple[Any, ...]:
    return as_records(table.model, table.rows())


@lru_cache(maxsize=4)
def _calendar(closures: Version) -> Calendar:
    return as_calendar(closures.rows())


@lru_cache(maxsize=2)
def _prices(months: Version) -> Prices:
    blocks: dict[date, str] = {row["month"]: row["block_id"] for row in months.rows()}
    return Prices(
        {month: partial(_full_panel, digest) for month, digest in blocks.items()},
        light={month: partial(_panel, digest, ("close", "quote")) for month, digest in blocks.items()},
    )


@lru_cache(maxsize=_PANELS_KEPT)
def _full_panel(digest: str) -> Panel:
    return _panel(digest, prices.COLUMNS)


def _panel(digest: str, names: tuple[str, ...]) -> Panel:
    from reviews.market.blocks import stored_grid  # most requests read no price, and need not load Arrow

    return stored_grid(digest, names).panel
