"""The dividends and share counts that a stream of disclosures comes to.

A vendor sends each dividend notice and financial statement once, and a later one can revise or delete it. The
functions here put what they are given in order first, so the result depends only on which disclosures there are.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import Any

Values = dict[str, Any]

NEW, REVISED, DELETED = "new", "revised", "deleted"
FORECAST, DECIDED = "forecast", "decided"
AMOUNTS = ("estimate", "actual", "total", "shares")


def dividends_from(notices: Iterable[Values], statements: Iterable[Values]) -> list[Values]:
    """A row for each stock and record date. An amount is the last one given, under the date of the first."""
    by_stock = defaultdict(list)
    for notice in _in_order(notices):
        by_stock[notice["code"]].append(notice)
    by_payment = defaultdict(list)
    for stream in by_stock.values():
        for notice in _standing(stream):
            by_payment[notice["code"], notice["record_date"]].append(notice)
    dividends = {payment: _per_share(standing) for payment, standing in by_payment.items()}
    for statement in _in_order(statements):
        if statement.get("record_date") and statement.get("total") is not None:
            dividend = dividends.setdefault((statement["code"], statement["record_date"]), {})
            first = min(statement["announced_on"], dividend.get("announced_on") or date.max)
            dividend.update(total=statement["total"], announced_on=first)
    return [
        {"code": code, "record_date": record_date, "share_class": "common", **dividend}
        for (code, record_date), dividend in dividends.items()
        if dividend.keys() & AMOUNTS
    ]


def counts_from(statements: Iterable[Values]) -> list[Values]:
    """A count for each stock and period, as last corrected."""
    counts = {}
    for statement in _in_order(statements):
        if statement.get("shares"):
            latest = min(statement.get("record_date") or statement["announced_on"], statement["announced_on"])
            counts[statement["code"], statement.get("period_end") or latest] = statement["shares"]
    return [{"code": code, "date": day, "shares": shares} for (code, day), shares in counts.items()]


def _in_order(disclosures: Iterable[Values]) -> list[Values]:
    """Reference 10 follows reference 9."""
    return sorted(
        disclosures,
        key=lambda row: (row["announced_on"], row.get("time") or "", len(row["reference"]), row["reference"]),
    )


def _standing(stream: list[Values]) -> list[Values]:
    """One stock's notices that are not deleted, each under the record date that its last revision gives."""
    standing: list[Values] = []
    for notice in _with_events(stream):
        related = [earlier for earlier in standing if earlier["event"] == notice["event"]]
        if notice.get("status") == DELETED:
            withdrawn = related if notice.get("original") else _alike(standing, notice)[-1:]
            standing = [earlier for earlier in standing if earlier not in withdrawn]
            continue
        if related and not notice.get("record_date"):
            notice["record_date"] = related[-1].get("record_date")
        for earlier in related:
            if earlier.get("record_date") != notice.get("record_date"):
                earlier.update(record_date=notice["record_date"], ex_date=None)
            if notice.get("stage") == FORECAST:
                earlier["stage"] = FORECAST
        standing.append(notice)
    return [notice for notice in standing if notice.get("record_date")]


def _with_events(stream: list[Values]) -> Iterator[Values]:
    """Copies of the notices. Those that revise or delete one another share the number of their `event`."""
    events: dict[str, int] = {}
    for number, notice in enumerate(stream):
        original = notice.get("original") or notice["reference"]
        if original not in events or (original == notice["reference"] and notice.get("status") in {NEW, None}):
            events[original] = number
        events[notice["reference"]] = events[original]
        yield notice | {"event": events[original]}


def _alike(standing: list[Values], deletion: Values) -> list[Values]:
    """What a deletion can mean when it does not name its original."""
    return [
        notice
        for notice in standing
        if all(notice.get(name) == deletion.get(name) for name in ("record_date", "stage"))
    ]


def _per_share(notices: list[Values]) -> Values:
    """A revision with no amount says that the amount is undecided again."""
    ex_date = next((notice["ex_date"] for notice in reversed(notices) if notice.get("ex_date")), None)
    telling = [notice for notice in notices if notice.get("rate") is not None or notice.get("status") == REVISED]
    early = [notice for notice in telling if notice["announced_on"] < (ex_date or notice["record_date"])]
    decided = [notice for notice in notices if notice.get("stage") == DECIDED and notice.get("rate") is not None]
    dividend = {"ex_date": ex_date, "estimate": early[-1].get("rate") if early else None}
    if decided:
        dividend |= {"actual": decided[-1]["rate"], "announced_on": decided[0]["announced_on"]}
    return {name: value for name, value in dividend.items() if value is not None}
