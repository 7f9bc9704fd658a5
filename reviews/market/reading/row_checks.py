"""Contradictions and doubts within the small tables."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from calculation.messages import Message, message
from calculation.records import ActionKind, SecurityType
from calculation.vocabulary import NIKKEI_INDUSTRIES, NIKKEI_SECTORS
from reviews.market.reading.cells.codes import is_class_share
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.results import Row, Table
from reviews.market.reading.schema import SCHEMAS, Kind

_NEEDED_BY_ACTION = {
    ActionKind.SPLIT: ("ratio",),
    ActionKind.RIGHTS: ("ratio", "price"),
    ActionKind.SPIN_OFF: ("ratio", "price", "new_code"),
    ActionKind.MERGER: ("new_code",),
    ActionKind.SHARE_TRANSFER: ("ratio", "new_code"),
}
_IN_ORDER = {
    Kind.DESIGNATIONS: ("designated_on", "lifted_on"),
    Kind.ACTIONS: ("date", "new_listing_date"),
}
_OTHER_STOCK = {Kind.SECURITIES: "predecessor", Kind.ACTIONS: "new_code"}
# Publishers spell one company's name differently, and that is no contradiction.
_NAMES = frozenset({"name", "name_ja"})
_WEIGHTS_SLACK = Decimal("0.01")


def row_faults(kind: Kind, values: Mapping[str, Any]) -> Iterator[tuple[str, Message]]:
    """What is contradictory in one row, each with the name of the column to mend."""
    if kind == Kind.ACTIONS:
        action = values["action"]
        for name in _NEEDED_BY_ACTION.get(action, ()):
            if values.get(name) is None:
                yield name, message("The action “%(action)s” needs a value for %(name)s.", action=action, name=name)
    if kind == Kind.LEVELS and not any(values.get(name) for name in ("level", "total_return", "net_total_return")):
        yield "level", message("A value is required.")
    if kind in _IN_ORDER:
        first, second = _IN_ORDER[kind]
        if values.get(second) and values[second] < values[first]:
            problem = message(
                "%(day)s is before %(name)s, %(other)s.",
                day=values[second],
                name=first,
                other=values[first],
            )
            yield second, problem
    other = _OTHER_STOCK.get(kind, "")
    if other and values.get(other) == values["code"] and values.get("action") != ActionKind.COMPANY_SPLIT:
        yield other, message("%(code)s cannot succeed itself.", code=values["code"])


def checked_rows(kind: Kind, rows: list[Row], inquiry: Inquiry) -> list[Row]:
    """One row for each key. Rows that repeat or complete each other become one."""
    merged: dict[tuple[Any, ...], Row] = {}
    for row in rows:
        _fill_in(kind, row.values)
        first = merged.setdefault(_key(kind, row), row)
        if first is not row and not _clashes(kind, row, first, inquiry.file, inquiry):
            first.values.update({name: value for name, value in row.values.items() if first.values[name] is None})
    if len(merged) < len(rows):
        inquiry.assume(message("Repeated rows, read once: %(count)s.", count=len(rows) - len(merged)))
    for row in merged.values():
        for column, problem in row_faults(kind, row.values):
            inquiry.fault(problem, row.number, column)
    if kind == Kind.SECURITIES:
        _doubt_unknown_names(rows, inquiry)
    if kind == Kind.WEIGHTS:
        _doubt_the_sum(list(merged.values()), inquiry)
    return list(merged.values())


def check_across(tables: list[Table], inquiry: Inquiry) -> None:
    """Tables of one kind, from different files, must agree where they overlap."""
    seen: dict[tuple[Any, ...], list[tuple[Table, Row]]] = {}
    for table in tables:
        own, repeats = inquiry.about(table.file), 0
        for row in table.rows:
            earlier = seen.setdefault(_key(table.kind, row), [])
            repeats += bool(earlier)
            if not any(_clashes(table.kind, row, other, source.file, own) for source, other in earlier):
                earlier.append((table, row))
        if repeats:
            table.assumptions.append(message("Rows that another file has too, stored once: %(count)s.", count=repeats))


def conflict(what: str, here: object, there: object, file: str, row: int) -> Message:
    return message(
        "Two different rows for %(what)s: %(here)s here, but %(there)s in row %(row)s of %(file)s.",
        what=what,
        here=here,
        there=there,
        row=row,
        file=file,
    )


def _fill_in(kind: Kind, values: dict[str, Any]) -> None:
    if kind == Kind.DIVIDENDS:
        values["share_class"] = values["share_class"] or "common"
    if kind == Kind.SECURITIES and values["market"] and is_class_share(values["code"]):
        values["type"] = values["type"] or SecurityType.PREFERRED


def _key(kind: Kind, row: Row) -> tuple[Any, ...]:
    return tuple(map(row.values.get, SCHEMAS[kind].key))


def _clashes(kind: Kind, row: Row, other: Row, other_file: str, inquiry: Inquiry) -> bool:
    for name, value in row.values.items():
        theirs = other.values[name]
        if value is None or theirs is None or value == theirs or (name in _NAMES and other_file != inquiry.file):
            continue
        what = " ".join(str(part) for part in _key(kind, row) if part)
        inquiry.fault(conflict(what, value, theirs, other_file, other.number), row.number, name)
        return True
    return False


def _doubt_unknown_names(rows: list[Row], inquiry: Inquiry) -> None:
    sectors = set(NIKKEI_SECTORS)
    for row in rows:
        code, industry, sector = (row.values[name] for name in ("code", "nikkei_industry", "nikkei_sector"))
        if industry and industry not in NIKKEI_INDUSTRIES:
            doubt = message(
                "%(code)s: “%(name)s” is not one of Nikkei's industries. It has a sector only if an edition adds it.",
                code=code,
                name=industry,
            )
            inquiry.warn(doubt, row.number, "nikkei_industry", code)
        if sector and sector not in sectors:
            sectors.add(sector)
            doubt = message(
                "“%(name)s” is not one of Nikkei's sectors. Unless an edition names it, it counts as a new one.",
                name=sector,
            )
            inquiry.warn(doubt, row.number, "nikkei_sector")


def _doubt_the_sum(rows: list[Row], inquiry: Inquiry) -> None:
    sums: dict[Any, Decimal] = {}
    for row in rows:
        day = (row.values["index"], row.values["date"])
        sums[day] = sums.get(day, Decimal(0)) + row.values["weight"]
    for (_, date), total in sums.items():
        if abs(total - 1) > _WEIGHTS_SLACK:
            inquiry.warn(message("The weights of %(date)s add up to %(total)s.", date=date, total=f"{total:.2%}"))
