"""Calculating a decision again from its archive, with no help from the database."""

import csv
import io
from dataclasses import replace
from datetime import date
from functools import partial
from zipfile import ZipFile

import msgspec
from django.db.models import BooleanField

from calculation.corrections import correct
from calculation.facts import Facts
from calculation.outcome import Outcome
from calculation.prices import Panel, Prices
from calculation.proposing import event_outcome, review_outcome
from calculation.registry import INDICES
from reviews.committee.models import Proposal
from reviews.market.importing.tables import readable_tables
from reviews.market.known import RECORDS, as_calendar, as_records
from reviews.market.models import Closure, Fact, Values
from reviews.market.reading import Kind
from reviews.operations.evidence.files import OUTCOME, SETTING, TABLES
from reviews.operations.evidence.inputs import Setting

_FLAGS = {"yes": True, "no": False}


def recorded_outcome(archive: ZipFile) -> Outcome:
    return msgspec.json.decode(archive.read(OUTCOME), type=Outcome)


def rederive(archive: ZipFile) -> Outcome | None:
    """The rule's outcome on the archive's inputs. A statement is not calculated."""
    setting = _setting(archive)
    if setting.kind == Proposal.Kind.STATEMENT:
        return recorded_outcome(archive)
    index = INDICES[setting.index]
    situation = replace(index.situation(_facts(archive), setting.membership, setting.amendments), today=setting.today)
    choices, published = setting.choices, setting.published
    outcome = (
        review_outcome(index, situation, date.fromisoformat(setting.key), choices, published)
        if setting.kind == Proposal.Kind.REVIEW
        else event_outcome(index, situation, setting.key, choices, published)
    )
    return correct(situation, setting.title, published, outcome, choices) if published else outcome


def _setting(archive: ZipFile) -> Setting:
    """The editions in an archive of release 1.0 do not say that they left the market's classification alone."""
    stored = msgspec.json.decode(archive.read(SETTING))
    for amendment in stored["amendments"]:
        amendment.setdefault("reclassifies", False)
    return msgspec.convert(stored, Setting)


def _facts(archive: ZipFile) -> Facts:
    rows = {table.model: partial(_rows, archive, kind, table.model) for kind, table in readable_tables().items()}
    records = {name: as_records(model, rows[model]()) for model, (name, _record) in RECORDS.items()}
    prefix = f"{TABLES}/{Kind.PRICES}-"
    months = {
        date.fromisoformat(f"{path.removeprefix(prefix).removesuffix('.csv')}-01"): partial(_panel, archive, path)
        for path in archive.namelist()
        if path.startswith(prefix)
    }
    return Facts(prices=Prices(months), calendar=as_calendar(rows[Closure]()), **records)


def _rows(archive: ZipFile, kind: Kind, model: type[Fact]) -> list[Values]:
    path = f"{TABLES}/{kind}.csv"
    text = archive.read(path).decode("utf-8-sig") if path in archive.namelist() else ""
    rows = csv.DictReader(io.StringIO(text, newline=""))
    return [{name: _value(model, name, cell) for name, cell in row.items() if cell} for row in rows]


def _value(model: type[Fact], column: str, cell: str) -> object:
    field = next(each for each in model._meta.concrete_fields if each.name == column)
    return _FLAGS[cell] if isinstance(field, BooleanField) else field.to_python(cell)


def _panel(archive: ZipFile, path: str) -> Panel:
    import pandas as pd  # most commands never need it

    with archive.open(path) as file:
        rows = pd.read_csv(file, dtype={"code": str}, parse_dates=["date"])
    return Panel.from_frame(rows)
