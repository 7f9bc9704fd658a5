"""Codes against the list of securities."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from calculation.facts import Facts
from calculation.messages import message
from calculation.records import Market
from reviews.market.absences import absences
from reviews.market.importing.draft import Draft
from reviews.market.importing.registry import check
from reviews.market.importing.tables import (
    ACTIONS,
    CLASSIFICATIONS,
    DESIGNATIONS,
    DIVIDENDS,
    LISTINGS,
    PRICE_MONTHS,
    SHARES,
)
from reviews.market.known import RECORDS
from reviews.market.suspicions import Doubt, Suspicion


@check(CLASSIFICATIONS, SHARES, DESIGNATIONS, ACTIONS, DIVIDENDS, scope="unknown_codes")
def unknown_codes(draft: Draft) -> Iterator[Suspicion]:
    for table in (SHARES, DESIGNATIONS, ACTIONS, DIVIDENDS):
        records = getattr(draft.facts, RECORDS[table.model][0])
        for code in sorted({record.code for record in records}.difference(draft.facts.codes)):
            text = message("%(code)s is under “%(table)s” but in no list of securities.", code=code, table=table.label)
            yield Suspicion(Doubt.UNKNOWN_CODE, text, code)


@check(CLASSIFICATIONS, PRICE_MONTHS, scope="unknown_priced_codes")
def unknown_priced_codes(draft: Draft) -> Iterator[Suspicion]:
    known, days = set(draft.facts.codes), defaultdict(list)
    for block in draft.months.values():
        for code in set(block.codes) - known:
            days[code].append(block.days[0])
    for code in sorted(days):
        text = message("%(code)s has prices but is in no list of securities, so no review ranks it.", code=code)
        yield Suspicion(Doubt.UNKNOWN_CODE, text, code, first=date.fromisoformat(days[code][0]))


@check(CLASSIFICATIONS, ACTIONS, PRICE_MONTHS, scope="reused_codes")
def reused_codes(draft: Draft) -> Iterator[Suspicion]:
    for code, delisted_on in _delistings(draft.facts):
        if seen_on := _listed_again(draft.facts, code, delisted_on) or _priced_again(draft, code, delisted_on):
            text = message(
                "%(code)s was delisted on %(delisted_on)s but is in use again by %(seen_on)s. If it is now another "
                "company's, give it a new listing date; its earlier data are the old company's.",
                code=code,
                delisted_on=delisted_on,
                seen_on=seen_on,
            )
            yield Suspicion(Doubt.REUSED_CODE, text, code, first=delisted_on)


@check(CLASSIFICATIONS, ACTIONS, LISTINGS, scope="absent_stocks")
def absent_stocks(draft: Draft) -> Iterator[Suspicion]:
    for absence in absences(draft.facts, draft.rows(LISTINGS)):
        yield Suspicion(Doubt.ABSENT, absence.message, absence.code, first=absence.date)


def _delistings(facts: Facts) -> list[tuple[str, date]]:
    """Each code's first delisting, whether an action or its market says so."""
    found = [(each.code, each.date) for each in facts.actions if each.delists]
    found += [(each.code, each.date) for each in facts.classifications if each.market == Market.DELISTED]
    return [each for before, each in pairwise([("", date.min), *sorted(found)]) if before[0] != each[0]]


def _listed_again(facts: Facts, code: str, delisted_on: date) -> date | None:
    rows = (row for row in facts.classifications_of(code) if row.market not in {None, Market.DELISTED})
    return next((row.date for row in rows if row.date > delisted_on), None)


def _priced_again(draft: Draft, code: str, delisted_on: date) -> str | None:
    later = (block for month, block in draft.months.items() if month > delisted_on)
    return next((block.days[-1] for block in later if code in block.codes), None)
