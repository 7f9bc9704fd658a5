"""The shared cases, read straight into the calculation's own types with no database."""

import csv
import os
from dataclasses import replace
from datetime import date
from pathlib import Path

import msgspec
import pandas as pd
import pytest

from calculation.facts import Facts
from calculation.holdings import Change, ChangeKind, Holding, Membership, Opening, Reason
from calculation.messages import verbatim
from calculation.prices import Prices
from calculation.records import Action, Classification, Designation, Dividend, ShareRecord
from calculation.registry import INDICES

SHARED = Path(os.environ.get("INDEXDESK_SHARED") or Path(__file__).parents[3] / "shared")
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def rows_of(path):
    if not path.exists():
        return []
    with path.open(encoding="utf-8") as file:
        return [{name: cell for name, cell in row.items() if cell} for row in csv.DictReader(file)]


def case_facts(name):
    data = SHARED / "cases" / name / "data"

    def read(table, kind):
        rows = rows_of(data / f"{table}.csv")
        for number, row in enumerate(rows):
            row["ref"] = f"{table}-{number}"
            if "topix" in row:
                row["topix"] = row["topix"] == "yes"
        return msgspec.convert(rows, tuple[kind, ...])

    prices = pd.concat(pd.read_csv(path, dtype={"code": str}, parse_dates=["date"]) for path in data.glob("prices*"))
    return Facts(
        read("securities", Classification),
        read("shares", ShareRecord),
        read("designations", Designation),
        read("actions", Action),
        read("dividends", Dividend),
        Prices.from_frame(prices),
    )


def case_situation(name):
    """The case's index, and its situation with the loaded history applied."""
    data = SHARED / "cases" / name / "data"
    constituents = rows_of(data / "constituents.csv")
    (row,) = rows_of(data / "openings.csv") or constituents[:1]
    holdings = msgspec.convert(constituents, tuple[Holding, ...])
    opening = replace(msgspec.convert(row, Opening), holdings=holdings)
    history = tuple(
        Change(
            date.fromisoformat(each["date"]),
            each["code"],
            ChangeKind(each["change"]),
            Reason("history", verbatim("")),
            None if each["change"] == "delete" else msgspec.convert(each, Holding),
        )
        for each in rows_of(data / "history.csv")
    )
    membership = Membership(opening, history, max([opening.date, *(change.date for change in history)]))
    index = INDICES[row["index"]]
    return index, index.situation(case_facts(name), membership)
