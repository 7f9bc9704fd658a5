"""All that a decision's rule read: the facts as the desk's own tables, and the rest as JSON."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from calculation.choices import Choice
from calculation.corrections import Published
from calculation.holdings import Change, ChangeKind, Membership
from calculation.messages import Message
from calculation.parameters import Amendment
from reviews.committee.computing import situation_of
from reviews.committee.models import Proposal
from reviews.indices.models import IndexOpening, OpeningConstituent
from reviews.indices.rulebook import dated_values
from reviews.market.importing.tables import readable_tables
from reviews.market.known import RECORDS
from reviews.market.models import Closure, PriceMonth, Values
from reviews.market.reading import SCHEMAS, Kind
from reviews.operations.evidence.files import SETTING, TABLES, File, csv_file, json_file
from reviews.operations.evidence.prices import price_table


@dataclass(frozen=True)
class Setting:
    """What no table can state. `membership` includes the decisions, published or pending, that came first."""

    index: str
    kind: str
    key: str
    title: Message
    membership: Membership
    amendments: tuple[Amendment, ...]
    choices: tuple[Choice, ...]
    published: Published | None
    today: date | None = None


def input_files(proposal: Proposal) -> Iterator[File]:
    inputs = proposal.current_revision.inputs
    situation = situation_of(proposal, inputs)
    setting = Setting(
        proposal.index,
        proposal.kind,
        inputs.key or proposal.key,
        proposal.original.bare_title,
        situation.membership,
        situation.amendments,
        inputs.choices,
        inputs.published,
        inputs.today,
    )
    yield json_file(SETTING, setting)
    yield from _fact_tables(proposal.index, inputs.pin.import_id)
    yield from _table(Kind.HISTORY, _history(proposal.index, situation.membership))
    for month in PriceMonth.objects.known_at(inputs.pin.import_id).order_by("month"):
        yield f"{TABLES}/{Kind.PRICES}-{month}.csv", price_table(month.block_id)
    edition = situation.edition(proposal.effective_date)
    parameters = {key: dated_values(each, edition) for key, each in proposal.rules.parameters.items()}
    yield json_file("parameters/parameters.json", parameters)


def _fact_tables(index: str, import_id: int) -> Iterator[File]:
    for kind, table in readable_tables().items():
        if table.model in {*RECORDS, Closure, IndexOpening, OpeningConstituent}:
            rows = table.model.objects.known_at(import_id).stated()
            yield from _table(kind, [row for row in rows if row.get("index", index) == index])


def _table(kind: Kind, rows: list[Values]) -> Iterator[File]:
    """An event is keyed on the `ref` of its fact, so a table that has that column keeps it."""
    if rows:
        header = [*SCHEMAS[kind].names, *(["ref"] if "ref" in rows[0] else [])]
        yield csv_file(f"{TABLES}/{kind}.csv", header, (map(row.get, header) for row in rows))


def _history(index: str, membership: Membership) -> list[Values]:
    """The table has one row for a stock and day, so a factor set on the day of an addition joins that row."""
    rows: dict[tuple[date, str], Values] = {}
    for change in membership.changes:
        earlier = rows.get((change.date, change.code))
        if earlier is None or change.kind != ChangeKind.FACTOR:
            rows[change.date, change.code] = {"index": index, "change": change.kind, **_stated(change)}
        elif earlier["change"] != ChangeKind.DELETE:
            earlier |= _stated(change)
    return [rows[key] for key in sorted(rows)]


def _stated(change: Change) -> dict[str, Any]:
    return {"date": change.date, "code": change.code, **(asdict(change.holding) if change.holding else {})}
