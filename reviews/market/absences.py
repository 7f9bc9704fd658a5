"""Stocks that a complete list leaves out. The list alone changes nothing: staff confirm what the absence means."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from calculation.facts import Facts
from calculation.messages import Message, message
from calculation.records import Market, Profile
from reviews.market.known import load_facts
from reviews.market.models import Listing, Values

_MAIN_MARKETS = frozenset({Market.PRIME, Market.STANDARD, Market.GROWTH})


@dataclass(frozen=True)
class Absence:
    """A stock that a partial list lacks may only have moved to another market, so there is nothing to confirm."""

    code: str
    scope: str
    date: dt.date
    is_from_a_partial_list: bool = False

    @property
    def key(self) -> str:
        return f"{self.scope}-{self.code}"

    @property
    def message(self) -> Message:
        if self.is_from_a_partial_list:
            return message(
                "%(code)s is not in the list of %(day)s, which lacks whole markets. It may have moved to one of "
                "those, or been delisted.",
                code=self.code,
                day=self.date,
            )
        if self.scope == Listing.Scope.TOPIX:
            return message("%(code)s is not in the TOPIX list of %(day)s.", code=self.code, day=self.date)
        return message("%(code)s is not in the list of all issues of %(day)s.", code=self.code, day=self.date)

    @property
    def confirmation(self) -> Values:
        """The classification that follows from it."""
        gone = {} if self.scope == Listing.Scope.TOPIX else {"market": Market.DELISTED.value}
        return {"date": self.date, "code": self.code, "topix": False, **gone}


def absences(facts: Facts, listings: Iterable[Values]) -> list[Absence]:
    """Each stock that the facts keep listed, or in TOPIX, at the first list that lacks it."""
    found: dict[str, Absence] = {}
    in_order = sorted(listings, key=lambda listing: listing["date"])
    every = [absence for listing in in_order for absence in _absent_from(facts, listing)]
    for absence in sorted(every, key=lambda absence: absence.is_from_a_partial_list):
        found.setdefault(absence.key, absence)
    return list(found.values())


def _absent_from(facts: Facts, listing: Values) -> Iterator[Absence]:
    """A list says nothing of a market or a type of security that it leaves out altogether.

    One that lacks most of the rest too is a selection, such as the banks, and says nothing of any stock outside it.
    """
    scope, day, named = listing["scope"], listing["date"], set(listing["codes"])
    is_topix = scope == Listing.Scope.TOPIX
    profiles = facts.profiles(day)
    missing = [
        profile
        for profile in profiles
        if profile.code not in named and (profile.topix or not is_topix) and facts.is_listed(profile.code, day)
    ]
    is_partial = False
    if missing and not is_topix:
        segments = {_segment(profile) for profile in profiles if profile.code in named}
        lacking = {profile.market for profile in missing} - {market for market, _ in segments}
        is_partial = bool(lacking & _MAIN_MARKETS)
        missing = [profile for profile in missing if profile.market is None or _segment(profile) in segments]
    if len(missing) <= len(named):
        yield from (Absence(profile.code, scope, day, is_partial) for profile in missing)


def _segment(profile: Profile) -> tuple[Market | None, str]:
    return profile.market, profile.type


def standing_absences() -> list[Absence]:
    """Those that staff can confirm."""
    listings = Listing.objects.known_at().stated()
    found = absences(load_facts(), listings) if listings else []
    return [absence for absence in found if not absence.is_from_a_partial_list]
