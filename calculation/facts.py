"""Everything known about the market, and what it says about a stock on a day."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, reduce
from operator import attrgetter
from typing import TypeVar

from calculation.calendar import Calendar
from calculation.prices import Prices
from calculation.records import Action, ActionKind, Classification, Designation, Dividend, Market, Profile, ShareRecord
from calculation.rounding import times

Row = TypeVar("Row", Action, Classification, Designation, Dividend, ShareRecord)

_PROFILE_FIELDS = [column.name for column in fields(Profile) if hasattr(Classification, column.name)]
_SHARE_FACTORS = ("free_float", "liquidity_factor", "cap_ratio", "transition_factor")


@dataclass(frozen=True, eq=False)
class Facts:
    classifications: tuple[Classification, ...] = ()
    shares: tuple[ShareRecord, ...] = ()
    designations: tuple[Designation, ...] = ()
    actions: tuple[Action, ...] = ()
    dividends: tuple[Dividend, ...] = ()
    prices: Prices = field(default_factory=lambda: Prices({}))
    calendar: Calendar = field(default_factory=Calendar)

    @cached_property
    def codes(self) -> tuple[str, ...]:
        return tuple(sorted(self._classifications))

    def classifications_of(self, code: str) -> list[Classification]:
        return self._classifications.get(code, [])

    def shares_of(self, code: str) -> list[ShareRecord]:
        return self._shares.get(code, [])

    def designations_of(self, code: str) -> list[Designation]:
        return self._designations.get(code, [])

    def actions_of(self, code: str) -> list[Action]:
        return self._actions.get(code, [])

    def dividends_of(self, code: str) -> list[Dividend]:
        return self._dividends.get(code, [])

    def origin_of(self, code: str) -> Action | None:
        """The share transfer or spin-off that created the company."""
        creating = (each for each in self.origins_of(code) if each.action != ActionKind.COMPANY_SPLIT)
        return next(creating, None)

    def origins_of(self, code: str) -> list[Action]:
        """Every action that gives the company a starting price, lowest code first. A joint parent has several."""
        return self._origins.get(code, [])

    def profile(self, code: str, day: date) -> Profile | None:
        known = bisect_right(self.classifications_of(code), day, key=attrgetter("date"))
        return self._profiles[code][known - 1] if known else None

    def profiles(self, day: date) -> list[Profile]:
        """Every security classified by `day`, listed or not, in code order."""
        return [profile for code in self.codes if (profile := self.profile(code, day))]

    def names(self, code: str, day: date) -> tuple[str, str]:
        """The English and Japanese names on `day`, or the first ones of a company that has none by then."""
        days = (day, *(row.date for row in self.classifications_of(code) if row.date > day))
        profiles = (self.profile(code, named_on) for named_on in days)
        named = next((profile for profile in profiles if profile and (profile.name or profile.name_ja)), Profile(code))
        return named.name, named.name_ja

    def is_listed(self, code: str, day: date) -> bool:
        profile = self.profile(code, day)
        if profile is None or profile.market == Market.DELISTED:
            return False
        since = profile.listed_on or date.min
        return since <= day and not any(each.delists and since <= each.date <= day for each in self.actions_of(code))

    def exclusion(self, code: str, day: date) -> Designation | None:
        """The alert or delisting designation in force on `day`."""
        in_force = (each for each in self.designations_of(code) if each.excludes and each.is_in_force(day))
        return next((each for each in in_force if not self.is_reused(code, each.designated_on, day)), None)

    def is_reused(self, code: str, since: date, day: date) -> bool:
        """Whether the code was delisted from `since` on, and belongs to a new company on `day`."""
        delistings = [action.date for action in self.actions_of(code) if action.delists]
        delistings += [row.date for row in self.classifications_of(code) if row.market == Market.DELISTED]
        return any(since <= delisted <= day for delisted in delistings) and self.is_listed(code, day)

    def split_ratio(self, code: str, after: date, through: date, *, known_on: date = date.max) -> Decimal:
        """New shares per old from the splits dated after `after`, up to and including `through`."""
        ratio = Decimal(1)
        for action in self._actions_between(code, after, through):
            if action.action == ActionKind.SPLIT and action.ratio and action.is_known(known_on):
                ratio = times(ratio, action.ratio)
        return ratio

    def share_count(self, code: str, day: date) -> Decimal | None:
        """The latest count, multiplied through the splits and rights issues dated after it."""
        record = next((each for each in reversed(self.shares_of(code)) if each.date <= day and each.shares), None)
        if record is None or record.shares is None:
            return None
        return times(record.shares, self.share_growth(code, record.date, day))

    def share_growth(self, code: str, after: date, through: date) -> Decimal:
        """New shares per old from the splits and rights issues dated after `after`, up to and including `through`."""
        growth = Decimal(1)
        for action in self._actions_between(code, after, through):
            if action.ratio and action.action == ActionKind.SPLIT:
                growth = times(growth, action.ratio)
            elif action.ratio and action.action == ActionKind.RIGHTS:
                growth = times(growth, 1 + action.ratio)
        return growth

    def topix_shares(self, code: str, day: date) -> Decimal | None:
        """The share count times TOPIX's four share factors, not rounded."""
        count = self.share_count(code, day)
        if count is None:
            return None
        known = bisect_right(self.shares_of(code), day, key=attrgetter("date"))
        return times(count, self._share_factors[code][known - 1])

    def share_factor(self, code: str, day: date, name: str) -> Decimal:
        """One of TOPIX's four share factors, by its column's name. Each starts at 1."""
        stated = (getattr(row, name) for row in reversed(self.shares_of(code)) if row.date <= day)
        return next((factor for factor in stated if factor is not None), Decimal(1))

    def price(self, code: str, day: date) -> Fraction | None:
        """The quote, else the close, else the base price."""
        return self.projected_price(code, day, day)

    def projected_price(self, code: str, traded_by: date, day: date, origin: Action | None = None) -> Fraction | None:
        """The price at the close of `traded_by`, taken ex-rights up to `day`.

        `origin` picks among a joint parent's predecessors.
        """
        origin = origin or next((each for each in self.origins_of(code) if each.date <= day), None)
        # Vendors often fill a new company's past with its predecessor's prices.
        is_new = origin and origin.new_listing_date and origin.date <= origin.new_listing_date
        latest = self._last_trade(code, traded_by, origin.date if origin and is_new else date.min)
        if latest:
            since, price = latest[0], Fraction(latest[1])
        elif origin and (starting := self._starting_price(origin, traded_by)):
            since, price = origin.date, starting
        else:
            return None
        for action in self._actions_between(code, since, day):
            price = ex_rights_price(price, action)
        return price

    def _last_trade(self, code: str, day: date, since: date) -> tuple[date, Decimal] | None:
        while (latest := self.prices.latest(code, day, since)) and not self.calendar.is_business_day(latest[0]):
            day = self.calendar.previous(latest[0])
        return latest

    def _starting_price(self, origin: Action, traded_by: date) -> Fraction | None:
        if origin.price and origin.action != ActionKind.SHARE_TRANSFER:
            return Fraction(origin.price)
        if origin.action == ActionKind.SPIN_OFF or not origin.ratio:
            return None
        eve = self.calendar.previous(origin.date)
        last_price = self.projected_price(origin.code, min(traded_by, eve), eve)
        return last_price / Fraction(origin.ratio) if last_price else None

    def _actions_between(self, code: str, after: date, through: date) -> list[Action]:
        return [action for action in self.actions_of(code) if after < action.date <= through]

    @cached_property
    def _classifications(self) -> dict[str, list[Classification]]:
        return _by_code(self.classifications, attrgetter("date"))

    @cached_property
    def _shares(self) -> dict[str, list[ShareRecord]]:
        return _by_code(self.shares, attrgetter("date"))

    @cached_property
    def _designations(self) -> dict[str, list[Designation]]:
        return _by_code(self.designations, attrgetter("designated_on", "designation"))

    @cached_property
    def _actions(self) -> dict[str, list[Action]]:
        return _by_code(self.actions, attrgetter("date", "action"))

    @cached_property
    def _dividends(self) -> dict[str, list[Dividend]]:
        return _by_code(self.dividends, attrgetter("record_date", "share_class"))

    @cached_property
    def _origins(self) -> dict[str, list[Action]]:
        starting = {ActionKind.SHARE_TRANSFER, ActionKind.SPIN_OFF, ActionKind.COMPANY_SPLIT}
        origins = defaultdict(list)
        for action in sorted(self.actions, key=attrgetter("code", "date")):
            if action.action in starting and action.new_code and action.new_code != action.code:
                origins[action.new_code].append(action)
        return dict(origins)

    @cached_property
    def _share_factors(self) -> dict[str, list[Decimal]]:
        return {code: _fold_share_factors(rows) for code, rows in self._shares.items()}

    @cached_property
    def _profiles(self) -> dict[str, list[Profile]]:
        return {code: _fold(code, rows) for code, rows in self._classifications.items()}


def ex_rights_price(price: Fraction, action: Action) -> Fraction:
    """The theoretical price on the action's ex-date, not rounded."""
    ratio, payment = Fraction(action.ratio or 1), Fraction(action.price or 0)
    match action.action:
        case ActionKind.SPLIT:
            return price / ratio
        case ActionKind.RIGHTS:
            return (price + ratio * payment) / (1 + ratio)
        case ActionKind.SPIN_OFF:
            return price - ratio * payment
        case _:
            return price


def _fold(code: str, rows: list[Classification]) -> list[Profile]:
    profiles, profile = [], Profile(code)
    for row in rows:
        stated = {name: value for name in _PROFILE_FIELDS if (value := getattr(row, name)) is not None}
        if row.nikkei_sector is not None:
            stated["nikkei_sector_stated_on"] = row.date
        profiles.append(profile := replace(profile, **stated))
    return profiles


def _fold_share_factors(rows: list[ShareRecord]) -> list[Decimal]:
    """The product of the four factors after each row."""
    products = []
    factors: dict[str, Decimal] = {}
    for row in rows:
        factors |= {name: value for name in _SHARE_FACTORS if (value := getattr(row, name)) is not None}
        products.append(reduce(times, factors.values(), Decimal(1)))
    return products


def _by_code(rows: Iterable[Row], order: Callable[[Row], date | tuple[date, str]]) -> dict[str, list[Row]]:
    grouped = defaultdict(list)
    for row in sorted(rows, key=order):
        grouped[row.code].append(row)
    return dict(grouped)
