"""What the made-up market reports over a span of days, as files or straight as facts."""

import csv
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any, TypeVar

import pyarrow as pa
import pyarrow.csv

from calculation.facts import Facts
from calculation.holdings import Opening
from calculation.prices import Prices
from calculation.records import Action, Classification, Designation, Dividend, ShareRecord
from reviews.demo.generator.story import Record

R = TypeVar("R", bound=Record)

_TABLES: dict[str, type[Record]] = {
    "securities": Classification,
    "shares": ShareRecord,
    "designations": Designation,
    "actions": Action,
    "dividends": Dividend,
}


@dataclass(frozen=True, eq=False)
class Delivery:
    records: list[Record]
    prices: pa.Table
    openings: Mapping[str, Opening] = field(default_factory=dict)

    def facts(self) -> Facts:
        """For calculating with no database."""
        prices = Prices.from_frame(self.prices.to_pandas(date_as_object=False))
        return replace(facts_of(self.records), prices=prices)

    def write_csv(self, folder: Path) -> list[Path]:
        """Write each table that has rows, in the product's own format."""
        folder.mkdir(parents=True, exist_ok=True)
        tables = {name: [_cells(each) for each in _only(kind, self.records)] for name, kind in _TABLES.items()}
        tables["openings"] = [{"index": slug, **_cells(opening)} for slug, opening in self.openings.items()]
        tables["constituents"] = [
            {"index": slug, "date": opening.date, **_cells(holding)}
            for slug, opening in self.openings.items()
            for holding in opening.holdings
        ]
        paths = [_write_rows(folder / f"{name}.csv", rows) for name, rows in tables.items() if rows]
        if self.prices.num_rows:
            paths.append(folder / "prices.csv")
            unquoted = pyarrow.csv.WriteOptions(quoting_style="none", quoting_header="none", batch_size=65_536)
            pyarrow.csv.write_csv(self.prices, paths[-1], unquoted)
        return paths


def facts_of(records: list[Record]) -> Facts:
    return Facts(
        _only(Classification, records),
        _only(ShareRecord, records),
        tuple(replace(each, ref=f"designation-{number}") for number, each in enumerate(_only(Designation, records))),
        tuple(replace(each, ref=f"action-{number}") for number, each in enumerate(_only(Action, records))),
        _only(Dividend, records),
    )


def _only(kind: type[R], records: Iterable[Record]) -> tuple[R, ...]:
    return tuple(record for record in records if isinstance(record, kind))


def _cells(record: Any) -> dict[str, object]:
    values = {each.name: getattr(record, each.name) for each in fields(record) if each.name not in {"ref", "holdings"}}
    return {name: ("yes" if value else "no") if isinstance(value, bool) else value for name, value in values.items()}


def _write_rows(path: Path, rows: list[dict[str, object]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path
