"""What each index's coming review, and its daily level, still lack."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from calculation.index import Index
from calculation.levels.dividends import dividends_without_fixing_date, starting_state_warnings
from calculation.levels.positions import at_close
from calculation.messages import Message, Refusal, message
from calculation.reviewing.figures import listing
from calculation.reviewing.rules import ReviewRules
from calculation.situation import Situation
from calculation.timing import Timing
from reviews.market.cautions import import_cautions
from reviews.market.known import latest_import_id

# A review's warnings about its data. The others concern its candidates, and stay with the proposal.
_ABOUT_DATA = {
    "thin_universe",
    "count",
    "short_window",
    "gaps",
    "carried_prices",
    "unranked",
    "provisional_sectors",
    "no_sector",
    "no_industry",
    "no_dividends",
    "no_total",
    "no_criterion",
}


@dataclass(frozen=True)
class Lack:
    """One that `stops` a calculation must be mended; any other is a warning for the checker."""

    message: Message
    codes: tuple[str, ...] = ()
    stops: bool = False


@dataclass(frozen=True)
class Health:
    """The review is tried on the data of `tried_on`, which is `days_to_come` short of its base date."""

    lacks: list[Lack]
    review: Timing | None = None
    tried_on: date | None = None
    days_to_come: int = 0

    @property
    def is_stopped(self) -> bool:
        return any(lack.stops for lack in self.lacks)


def health_of(index: Index, situation: Situation, today: date) -> Health:
    review = coming_review(index.reviews, situation, today) if index.reviews else None
    last_priced = situation.facts.prices.last_day
    if last_priced is None or not situation.facts.codes:
        return Health(list(_foundations(situation)), review)
    last_priced = situation.calendar.on_or_before(min(last_priced, today))
    lacks = [*_foundations(situation), *_stale_prices(situation, last_priced, today)]
    lacks += [*_unvalued(index, situation, last_priced), *_suspicions(situation, last_priced)]
    lacks += _dividend_warnings(index, situation)
    if not (index.reviews and review and review.base_date):
        return Health(lacks)
    day = min(review.base_date, last_priced)
    to_come = len(situation.calendar.business_days(day, review.base_date)) - 1
    return Health([*lacks, *_trial(index.reviews, situation, day)], review, day, to_come)


def coming_review(rules: ReviewRules, situation: Situation, today: date) -> Timing | None:
    """The first that can still be announced."""
    timings = (
        each for year in (today.year - 1, today.year, today.year + 1) for each in rules.schedule(situation, year)
    )
    return next((each for each in timings if each.announce_by >= today), None)


def _foundations(situation: Situation) -> Iterator[Lack]:
    if not situation.facts.codes:
        yield Lack(message("No securities are on file. Import the list of listed issues."), stops=True)
    if situation.facts.prices.last_day is None:
        yield Lack(message("No prices are on file. Import them."), stops=True)
    if not situation.membership.stated(date.max):
        yield Lack(message("The index has no constituents. Import its opening and its list."), stops=True)


def _stale_prices(situation: Situation, last_priced: date, today: date) -> Iterator[Lack]:
    calendar = situation.calendar
    days = calendar.business_days(calendar.next(last_priced), calendar.previous(today))
    if overdue := [day for day in days if not calendar.is_halt(day)]:
        text = message(
            "The prices end on %(day)s. Business days overdue: %(count)s.", day=last_priced, count=len(overdue)
        )
        yield Lack(text)


def _unvalued(index: Index, situation: Situation, day: date) -> Iterator[Lack]:
    positions = at_close(index, situation, day)
    if codes := tuple(each.code for each in positions if each.price is None):
        yield Lack(message("Constituents with no price: %(codes)s.", codes=listing(codes)), codes, stops=True)
    if codes := tuple(each.code for each in positions if each.quantity is None):
        yield Lack(message("Constituents with no share count: %(codes)s.", codes=listing(codes)), codes, stops=True)


def _dividend_warnings(index: Index, situation: Situation) -> Iterator[Lack]:
    yield from map(Lack, starting_state_warnings(index.levels, situation))
    if dividends := dividends_without_fixing_date(index.levels, situation):
        codes = tuple(sorted({dividend.code for dividend in dividends}))
        text = message(
            "Constituents’ dividends with no fixing date (fixed_on): %(count)s, of %(codes)s. Their true-ups follow "
            "the announcement instead, which is about six weeks early for a year-end dividend.",
            count=len(dividends),
            codes=listing(codes),
        )
        yield Lack(text, codes)


def _suspicions(situation: Situation, day: date) -> list[Lack]:
    """What the imports doubted about the constituents, or about the whole market."""
    cautions = import_cautions(latest_import_id(), situation.holdings(day), date.min, date.max)
    return [Lack(each.message, each.codes) for each in cautions]


def _trial(rules: ReviewRules, situation: Situation, day: date) -> list[Lack]:
    """The review itself is the judge of what it needs."""
    try:
        cautions = rules.preview(situation, day).cautions
    except Refusal as refusal:
        return [Lack(refusal.message, stops=True)]
    return [Lack(each.message, each.codes) for each in cautions if each.key in _ABOUT_DATA]
