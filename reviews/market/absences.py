"""Stocks that a complete list leaves out. The list alone changes nothing: staff confirm what the absence means."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass

from calculation.facts import Facts
from calculation.messages import Message, message
from calculation.records import Market
from reviews.market.known import load_facts
from reviews.market.models import Listing, Values


@dataclass(frozen=True)
class Absence:
    code: str
    scope: str
    date: dt.date

    @property
    def key(self) -> str:
        return f"{self.scope}-{self.code}"

    @property
    def message(self) -> Message:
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
    for listing in sorted(listings, key=lambda each: each["date"]):
        scope, day, named = listing["scope"], listing["date"], set(listing["codes"])
        for profile in facts.profiles(day):
            belongs = profile.topix or scope == Listing.Scope.LISTING
            if profile.code not in named and belongs and facts.is_listed(profile.code, day):
                absence = Absence(profile.code, scope, day)
                found.setdefault(absence.key, absence)
    return list(found.values())


def standing_absences() -> list[Absence]:
    listings = Listing.objects.known_at().stated()
    return absences(load_facts(), listings) if listings else []
