"""What the approved revision found: as it is stored, and as tables for people."""

import zlib
from collections.abc import Iterator
from dataclasses import asdict

import msgspec
from django.http import QueryDict

from calculation.holdings import Holding
from reviews.committee.models import Revision
from reviews.exports.csv_file import write_csv
from reviews.exports.sheets import sheet_of
from reviews.market.names import stock_names
from reviews.operations.evidence.files import OUTCOME, Cell, File, csv_file
from reviews.research.ranking import Listing

_HOLDING = ("factor", "capping_ratio", "planned_factor", "selected_by")


def result_files(revision: Revision) -> Iterator[File]:
    outcome, names = revision.outcome, stock_names()
    yield OUTCOME, msgspec.json.format(zlib.decompress(revision.packed_outcome)) + b"\n"
    yield csv_file(
        "results/changes.csv",
        ("date", "change", "code", "name", *_HOLDING, "reason", "explanation", "clause"),
        (
            (
                *(each.date, each.kind, each.code, names.get(each.code), *_holding(each.holding)),
                *(each.reason.key, each.reason.explanation, each.reason.clause),
            )
            for each in outcome.changes
        ),
    )
    warnings = ((each.key, " ".join(each.codes), each.message) for each in outcome.cautions)
    yield csv_file("results/warnings.csv", ("warning", "codes", "text"), warnings)
    if outcome.constituents:
        rows = ((each.code, names.get(each.code), *_holding(each)) for each in outcome.constituents)
        yield csv_file("results/constituents.csv", ("code", "name", *_HOLDING), rows)
    if outcome.ranking:
        listing = Listing(outcome.ranking, None, QueryDict())
        yield "results/ranking.csv", write_csv(sheet_of(listing.table(listing.rows), names))
    for number, table in enumerate(outcome.tables, start=1):
        yield f"results/table-{number}-{table.key}.csv", write_csv(sheet_of(table, names))


def _holding(holding: Holding | None) -> Iterator[Cell]:
    return map((asdict(holding) if holding else {}).get, _HOLDING)
