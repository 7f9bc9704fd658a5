"""An answer for every file is meant for those that need it. One that none needed must not contradict them."""

from collections.abc import Iterator, Mapping

from calculation.messages import Message, message
from reviews.market.reading.headings import heading
from reviews.market.reading.mapping import AS_RECOGNISED, SKIP
from reviews.market.reading.recognition import Match
from reviews.market.reading.results import Finding, Reading, Table
from reviews.market.reading.schema import SCHEMAS
from reviews.market.reading.supplying import SUPPLIED


def contradictions(reading: Reading, flags: Mapping[str, str], matches: list[Match]) -> Iterator[Finding]:
    """`matches` are those of the sheets that were read."""
    needed = {question.key for question in reading.questions if question.answer != AS_RECOGNISED}
    for key, answer in flags.items():
        if not answer or key in needed or not reading.tables:
            continue
        if key in SUPPLIED:
            yield from _against_the_rows(reading.tables, key, answer)
        elif problem := _against_the_headers(reading.tables, matches, key, answer):
            yield Finding(problem, reading.tables[0].file)


def _against_the_rows(tables: list[Table], name: str, answer: str) -> Iterator[Finding]:
    findings = []
    for table in (table for table in tables if name in SCHEMAS[table.kind].names):
        column = SCHEMAS[table.kind][name]
        stated = {row.values[name] for row in table.rows} if table.prices is None else _distinct(table, name)
        if not (others := stated - {column.read(answer)}):
            return
        problem = message(
            "%(given)s was given for “%(column)s”, but the file says %(own)s. Leave the answer out.",
            given=answer,
            column=column.label,
            own=min(map(str, others)),
        )
        findings.append(Finding(problem, table.file))
    yield from findings[:1]


def _distinct(table: Table, name: str) -> set[object]:
    return set(table.prices[name].unique().to_pylist()) if table.prices is not None else set()


def _against_the_headers(tables: list[Table], matches: list[Match], key: str, answer: str) -> Message | None:
    if key == "table" and answer not in {SKIP, AS_RECOGNISED, *(table.kind for table in tables)}:
        return message(
            "The table “%(given)s” was given, but this is: %(layout)s. Load a file on its own to read it otherwise.",
            given=answer,
            layout=tables[0].layout,
        )
    name = key.removeprefix("column.")
    read_from = {match.header.words[match.positions[name]] if name in match.positions else "" for match in matches}
    if name != key and heading(answer).word not in read_from:
        return message("No file has a column “%(heading)s” that can be its %(name)s.", heading=answer, name=name)
    return None
