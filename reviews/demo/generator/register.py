"""The routine records: each company's listing and share count, and the splits and buy-backs that need no decision."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from calculation.records import Action, ActionKind, Classification, HoldingCompany, Market, ShareRecord
from reviews.demo.generator import cast
from reviews.demo.generator.companies import Company
from reviews.demo.generator.dates import CALENDAR, FIRST_DAY, LAST_DAY, OPENING
from reviews.demo.generator.industries import INDUSTRIES
from reviews.demo.generator.story import LISTING_DAYS, News
from reviews.market.reading.cells.codes import isin_check_digit

_WARNING = timedelta(days=35)
_SPLITTING, _BUYING_BACK = 0.015, 0.06


def listings(companies: list[Company], actions: list[Action]) -> Iterator[News]:
    for company in companies[: -len(cast.NEWCOMERS)]:
        yield News(date.min, _classification(company, FIRST_DAY))
        yield News(date.min, _share_record(company, FIRST_DAY))
    origins = {action.new_code: action for action in actions if action.new_listing_date}
    for part, day in LISTING_DAYS.items():
        company = companies[part.place]
        listing = replace(_classification(company, day), listed_on=day)
        origin = origins.get(company.code)
        if origin is None:
            # Nikkei has yet to classify a new listing, so its sector is provisional.
            listing = replace(listing, nikkei_industry=None)
        elif origin.action == ActionKind.SHARE_TRANSFER:
            listing = replace(listing, predecessor=origin.code, holding_company=HoldingCompany.BANK)
        known_on = origin.announced_on if origin and origin.announced_on else day - _WARNING
        yield News(known_on, listing)
        yield News(known_on, _share_record(company, day))


def routine_changes(companies: list[Company], members: Collection[int], rng: np.random.Generator) -> Iterator[News]:
    """A split of one of the 225's `members` would need a decision, so only other companies split."""
    month_ends = sorted(
        {CALENDAR.last_of_month(day.year, day.month) for day in CALENDAR.business_days(OPENING + _WARNING, LAST_DAY)}
    )
    for place, (company, luck) in enumerate(zip(companies, rng.random(len(companies)), strict=True)):
        if company.has_part or luck > _SPLITTING + _BUYING_BACK:
            continue
        day = month_ends[rng.integers(len(month_ends))]
        known_on = day - _WARNING
        if luck < _SPLITTING and place not in members:
            ratio = Decimal(int(rng.integers(2, 5)))
            ex_date = CALENDAR.previous(day)
            yield News(known_on, Action(company.code, ActionKind.SPLIT, ex_date, ratio, announced_on=known_on))
        else:
            remaining = int(round(company.shares * rng.uniform(0.95, 0.99), -2))
            yield News(known_on, ShareRecord(day, company.code, Decimal(remaining)))


def _classification(company: Company, day: date) -> Classification:
    return Classification(
        day,
        company.code,
        company.name,
        company.name_ja,
        Market.PRIME,
        nikkei_industry=company.industry,
        tse_sector=INDUSTRIES[company.industry].tse_sector,
        topix=company.in_topix,
        listed_on=company.listed_on,
        isin=_isin(company),
    )


def _isin(company: Company) -> str:
    """ZZ is no country's code, so it can be no real company's."""
    body = f"ZZ3{company.code:0>5}000"
    return body + isin_check_digit(body)


def _share_record(company: Company, day: date) -> ShareRecord:
    return ShareRecord(day, company.code, Decimal(company.shares), Decimal(str(company.free_float)))
