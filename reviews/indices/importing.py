"""The tables that hand an index over to the desk: its opening, its constituents then, and its history since."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from operator import itemgetter
from statistics import median

from calculation.holdings import ChangeKind
from calculation.index import Index
from calculation.messages import Message, Refusal, message
from calculation.registry import INDICES
from calculation.reviewing.figures import listing
from calculation.situation import Situation
from reviews.core import clock
from reviews.indices.models import Decision, HistoryChange, IndexOpening, OpeningConstituent
from reviews.indices.situations import current_pin, load_amendments
from reviews.market.checks.figures import SLIPPED_DIGIT, about, are_apart, quoted
from reviews.market.importing.draft import Draft
from reviews.market.importing.registry import check, rule
from reviews.market.importing.tables import ACTIONS, CLASSIFICATIONS, FactTable, register
from reviews.market.models import Values
from reviews.market.reading import Kind
from reviews.market.suspicions import Doubt, Suspicion

OPENINGS = register(Kind.OPENINGS, IndexOpening, whole=("index",))
CONSTITUENTS = register(Kind.CONSTITUENTS, OpeningConstituent, whole=("index",))
HISTORY = register(Kind.HISTORY, HistoryChange)
_WIDEST_SPREAD = 200  # between one constituent's factor and the middle one


@rule
def only_before_the_first_decision(draft: Draft) -> Iterator[Message]:
    """A history row that is still to come can always be cancelled, or a mistyped year would stand for good."""
    history = (edit for edit in draft.edits_to(HISTORY) if edit.after or edit.rows[0]["date"] <= clock.today())
    changed = {row["index"] for edit in (*draft.edits_to(OPENINGS, CONSTITUENTS), *history) for row in edit.rows}
    for slug in sorted(set(Decision.objects.filter(index__in=changed).values_list("index", flat=True))):
        yield message(
            "%(index)s has a published decision of its own, so its starting state and history can no longer be "
            "changed. Only an approved proposal changes it now. A history row dated after today can still be "
            "cancelled.",
            index=INDICES[slug].name,
        )


@rule
def one_opening_day(draft: Draft) -> Iterator[Message]:
    for table in (OPENINGS, CONSTITUENTS):
        for slug, days in _days(draft, table).items() if draft.edits_to(table) else ():
            if len(days) > 1:
                yield message(
                    "%(index)s is taken over on one day, but “%(table)s” would have rows for %(days)s. "
                    "Later changes belong in a history table.",
                    index=INDICES[slug].name,
                    table=table.label,
                    days=", ".join(map(str, sorted(days))),
                )


@check(OPENINGS, CONSTITUENTS, HISTORY, scope="takeover_dates")
def takeover_dates(draft: Draft) -> Iterator[Suspicion]:
    listed, changed = _days(draft, CONSTITUENTS), _days(draft, HISTORY)
    for slug, (day,) in _days(draft, OPENINGS).items():
        named = {"index": INDICES[slug].name, "day": day}
        if day > clock.today():
            text = message("%(index)s opens on %(day)s, which was in the future when it was loaded.", **named)
            yield Suspicion(Doubt.FUTURE_DATE, text, last=day)
        for other in listed[slug] - {day}:
            text = message(
                "%(index)s opens on %(day)s, but its constituents are those of %(other)s.", other=other, **named
            )
            yield Suspicion(Doubt.TAKEOVER, text)
        if any(each <= day for each in changed[slug]):
            text = message("%(index)s has history on or before its opening of %(day)s.", **named)
            yield Suspicion(Doubt.TAKEOVER, text)


@check(HISTORY, scope="history_ahead")
def history_ahead(draft: Draft) -> Iterator[Suspicion]:
    """Days up to the last row raise no proposals, so one mistyped year can switch off a year's reviews."""
    today = clock.today()
    ahead = defaultdict(list)
    for row in sorted(draft.rows(HISTORY), key=itemgetter("date", "code")):
        if row["date"] > today:
            ahead[row["index"]].append(row)
    for slug, rows in ahead.items():
        index, last = INDICES[slug], rows[-1]["date"]
        named = listing(f"{row['date']} {row['code']}" for row in reversed(rows))
        text = message("%(index)s has history dated after today: %(rows)s.", index=index.name, rows=named)
        if settled := _review_days(index, draft, today, last):
            text = message(
                "%(rows)s It settles the reviews effective %(days)s, which will raise no proposal.",
                rows=text,
                days=listing(settled),
            )
        yield Suspicion(Doubt.FUTURE_DATE, text, last=today)


@check(CLASSIFICATIONS, CONSTITUENTS, HISTORY, scope="unknown_constituents")
def unknown_constituents(draft: Draft) -> Iterator[Suspicion]:
    for slug, code in sorted({(row["index"], row["code"]) for row in draft.rows(CONSTITUENTS) + draft.rows(HISTORY)}):
        if not draft.facts.classifications_of(code):
            text = message(
                "%(index)s holds %(code)s, which is in no list of securities.", index=INDICES[slug].name, code=code
            )
            yield Suspicion(Doubt.UNKNOWN_CODE, text, code)


@check(CONSTITUENTS, HISTORY, scope="missing_share_factors")
def missing_share_factors(draft: Draft) -> Iterator[Suspicion]:
    """An empty factor reads as 1, which cannot be meant where the factor is a number of shares."""
    for row in draft.rows(CONSTITUENTS) + draft.rows(HISTORY):
        index = INDICES[row["index"]]
        if index.factors_follow_splits and row.get("factor") is None and row.get("change") != ChangeKind.DELETE:
            text = message(
                "%(index)s holds %(code)s on %(day)s with no factor, so it counts as a single share.",
                index=index.name,
                code=row["code"],
                day=row["date"],
            )
            yield Suspicion(Doubt.TAKEOVER, text, row["code"])


def _review_days(index: Index, draft: Draft, after: date, through: date) -> list[date]:
    situation = Situation(draft.facts, amendments=load_amendments(current_pin(index)))
    days: list[date] = []
    for year in range(after.year - 1, through.year + 1):
        with suppress(Refusal):
            days += (
                (timing.effective_date for timing in index.reviews.schedule(situation, year)) if index.reviews else ()
            )
    return [day for day in days if after < day <= through]


@check(CONSTITUENTS, HISTORY, ACTIONS, scope="odd_holding_factors")
def odd_holding_factors(draft: Draft) -> Iterator[Suspicion]:
    """Each factor against the stock's one before, which a split may or may not have moved, or else its peers'."""
    rows = sorted(
        (row for row in draft.rows(CONSTITUENTS) + draft.rows(HISTORY) if row.get("factor")), key=itemgetter("date")
    )
    usual = {
        slug: median(row["factor"] for row in rows if row["index"] == slug) for slug in {row["index"] for row in rows}
    }
    last: dict[tuple[str, str], Values] = {}
    for row in rows:
        slug, code, factor = row["index"], row["code"], row["factor"]
        if earlier := last.get((slug, code)):
            other = earlier["factor"]
            after_splits = other * draft.facts.split_ratio(code, earlier["date"], row["date"])
            is_odd = are_apart(factor, other, SLIPPED_DIGIT) and are_apart(factor, after_splits, SLIPPED_DIGIT)
        else:
            other = usual[slug]
            is_odd = are_apart(factor, other, _WIDEST_SPREAD)
        if is_odd:
            text = message(
                "%(index)s holds %(code)s on %(day)s with a factor of %(factor)s, where about %(usual)s is expected.",
                index=INDICES[slug].name,
                code=code,
                day=row["date"],
                factor=quoted(factor),
                usual=about(other),
            )
            yield Suspicion(Doubt.IMPLAUSIBLE_FACTOR, text, code, first=row["date"])
        last[slug, code] = row


def _days(draft: Draft, table: FactTable) -> defaultdict[str, set[date]]:
    days = defaultdict(set)
    for row in draft.rows(table):
        days[row["index"]].add(row["date"])
    return days
