"""Whether the facts put a stock in TOPIX Ex-Financials on a day, and if not, why not (guidebook I, II.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from calculation.calendar import add_months
from calculation.events.causes import Cause
from calculation.events.departures import (
    Departure,
    by_company_split,
    by_delisting,
    by_designation,
    distinct,
    is_delisted_by,
    succession_day,
    turning_points,
)
from calculation.events.refs import ref_of
from calculation.events.topix import DESIGNATION_DELAY
from calculation.holdings import Reason
from calculation.messages import message
from calculation.parameters import Dated, Parameter
from calculation.records import HoldingCompany, Profile
from calculation.situation import Situation

FINANCIAL_SECTORS: Parameter[tuple[str, ...]] = Parameter(
    "financial_sectors",
    message("Excluded TSE sectors"),
    tuple[str, ...],
    (Dated(date.min, ("7050", "7100", "7150", "7200"), "Guidebook I"),),
)
HOLDING_COMPANY_DELAY = Parameter(
    "holding_company_delay",
    message("Months from a change of holding-company status to the month end at which it acts"),
    int,
    (Dated(date.min, 1, "Guidebook II.3, notes 3 and 4"),),
    minimum=0,
    maximum=12,
)

_OUTSIDERS = {
    None: message("It is not listed, or has no TSE sector on file."),
    Cause.LEFT_TOPIX: message("It is not in TOPIX."),
    Cause.SECTOR_CHANGE: message("It is in one of the financial sectors."),
    Cause.HOLDING_COMPANY: message("It is a bank or insurance holding company."),
}


@dataclass(frozen=True)
class Bar:
    """What keeps a stock out. There is no `cause` before it is listed and classified."""

    cause: Cause | None
    departure: Departure | None = None


def bar(situation: Situation, code: str, day: date) -> Bar | None:
    """`None` for a member."""
    facts = situation.facts
    if designation := next(_designations_in_effect(situation, code, day), None):
        return Bar(designation.cause, designation)
    if facts.is_listed(code, day):
        return _classification_bar(situation, facts.profile(code, day) or Profile(code), day)
    delisting = next((each for each in reversed(delistings(situation, code)) if each.dated <= day), None)
    if delisting is None:
        return Bar(None)
    if day < removal_day(situation, delisting):
        return bar(situation, code, facts.calendar.previous(delisting.dated))
    return Bar(delisting.cause, delisting)


def standing(barred: Bar | None) -> Reason:
    if barred is None:
        return Reason(
            "member", message("It is in TOPIX, and neither a financial nor a financial holding company."), "I"
        )
    if barred.departure:
        return barred.departure.reason("II.3")
    return Reason("ineligible", _OUTSIDERS[barred.cause], "I")


def delistings(situation: Situation, code: str) -> list[Departure]:
    facts = situation.facts
    splits = (each for each in by_company_split(facts, code) if is_delisted_by(facts, each))
    return distinct(facts, [*by_delisting(facts, code), *splits])


def removal_day(situation: Situation, delisting: Departure) -> date:
    """A stock stays until its new parent lists, if the parent joins or is a financial holding company (note 4)."""
    listing = succession_day(situation.facts, delisting)
    parent = situation.facts.profile(delisting.successor, listing) if delisting.successor else None
    if parent is None or not _is_ordinary(parent) or _classification_bar(situation, parent, listing) is None:
        return listing
    return delisting.day


def status_changes(situation: Situation, code: str) -> Iterator[Departure]:
    """Each change of holding-company status, either way, with the month end at which it acts."""
    for row, _ in turning_points(situation.facts, code, _is_ordinary):
        month = add_months(row.date, situation.edition(row.date)[HOLDING_COMPANY_DELAY])
        month_end = situation.calendar.last_of_month(month.year, month.month)
        day = max(month_end, situation.calendar.on_or_after(row.date))
        yield Departure(code, Cause.HOLDING_COMPANY, ref_of(row), row.date, day)


def _is_ordinary(profile: Profile) -> bool:
    return profile.holding_company == HoldingCompany.NO


def _classification_bar(situation: Situation, profile: Profile, day: date) -> Bar | None:
    if not profile.topix:
        return Bar(Cause.LEFT_TOPIX)
    if profile.tse_sector is None:
        return Bar(None)
    if profile.tse_sector in situation.edition(day)[FINANCIAL_SECTORS]:
        return Bar(Cause.SECTOR_CHANGE)
    facts, code = situation.facts, profile.code
    latest = next((each for each in reversed(list(status_changes(situation, code))) if each.day <= day), None)
    status = facts.profile(code, latest.dated if latest else facts.classifications_of(code)[0].date)
    return Bar(Cause.HOLDING_COMPANY, latest) if status and not _is_ordinary(status) else None


def _designations_in_effect(situation: Situation, code: str, day: date) -> Iterator[Departure]:
    """A designation takes a stock out of TOPIX. Lifting it does not put the stock back: TOPIX has to."""
    facts, opening = situation.facts, situation.membership.opening
    lifted_on = {ref_of(each): each.lifted_on for each in facts.designations_of(code)}
    for departure in by_designation(situation, code, DESIGNATION_DELAY):
        lifted = lifted_on[departure.ref] or date.max
        rows = facts.classifications_of(code)
        is_back = any(row.topix and max(lifted, departure.day) <= row.date <= day for row in rows)
        is_history = opening is not None and lifted <= opening.date
        if departure.day <= day and not (is_back or is_history or facts.is_reused(code, departure.dated, day)):
            yield departure
