"""The sector that a stock counts in."""

from collections.abc import Iterable, Mapping
from datetime import date
from itertools import pairwise
from typing import Any

from calculation.facts import Facts
from calculation.messages import Message, bilingual, message, verbatim
from calculation.nikkei225.review_parameters import JAPANESE_NAMES, PROVISIONAL_SECTORS, SECTOR_MAP
from calculation.parameters import Edition
from calculation.records import Profile
from calculation.vocabulary import NIKKEI_INDUSTRIES, NIKKEI_SECTORS, Names


class Sectors:
    """An edition's sector maps (Selection Rules 2(4)③).

    An edition that changes the map of industries reclassifies the market, and two things follow from its first day:

    - A sector stated for a stock before that day no longer counts. Nikkei's files state one for every constituent,
      so the older files would undo the new map.
    - A review reads industries as of its effective date, because stocks change industry on the edition's first day,
      which comes after the base date.
    """

    def __init__(self, edition: Edition) -> None:
        self._japanese = edition[JAPANESE_NAMES]
        self._names = Names.of_nikkei([*edition[SECTOR_MAP], *edition[SECTOR_MAP].values()], self._japanese)
        self._by_industry = self._in_english(edition[SECTOR_MAP])
        self._by_tse_sector = self._in_english(edition[PROVISIONAL_SECTORS])
        self._day, self.reclassified_on = edition.day, _reclassified_on(edition)

    @property
    def names(self) -> list[str]:
        """Those that Nikkei has named, in its order, then the office's own."""
        named = set(self._by_industry.values())
        return [name for name in NIKKEI_SECTORS if name in named] + sorted(named - NIKKEI_SECTORS.keys())

    def profile(self, facts: Facts, code: str, base_date: date) -> Profile | None:
        """The classification that a review of `base_date` goes by."""
        return facts.profile(code, self.day_for(base_date))

    def day_for(self, base_date: date) -> date:
        """The day whose classifications a review of `base_date` reads."""
        return max(base_date, self._day) if self.reclassified_on else base_date

    def stated(self, profile: Profile) -> str | None:
        """Its own sector, else its Nikkei industry's."""
        is_current = (profile.nikkei_sector_stated_on or date.max) >= (self.reclassified_on or date.min)
        if profile.nikkei_sector and is_current:
            return self._names.english(profile.nikkei_sector)
        return self._by_industry.get(self._names.english(profile.nikkei_industry or ""))

    def of(self, profile: Profile | None) -> str | None:
        """Its stated sector, else a provisional one from its TSE sector."""
        if profile is None:
            return None
        return self.stated(profile) or self._by_tse_sector.get(profile.tse_sector or "")

    def label(self, name: str | None) -> Message:
        """The name of a sector or an industry, in the reader's language where the office gave both."""
        if name in NIKKEI_INDUSTRIES:
            return NIKKEI_INDUSTRIES[name].label
        if name in self._japanese and name not in NIKKEI_SECTORS:
            return bilingual(name, self._japanese[name])
        return sector_label(name)

    def groups(self, industries: Iterable[str]) -> set[frozenset[str]]:
        """Which of the industries share a sector, whatever the sectors are called."""
        sector_of = {industry: self._by_industry.get(industry) for industry in industries}
        return {frozenset(name for name in sector_of if sector_of[name] == sector) for sector in sector_of.values()}

    def _in_english(self, mapping: Mapping[str, str]) -> dict[str, str]:
        return {self._names.english(entry): self._names.english(sector) for entry, sector in mapping.items()}


def with_known_names(values: Mapping[str, Any], before: Edition) -> dict[str, Any]:
    """A new edition's values, with each industry and sector under the one name that the rules know it by.

    A name may come in either language and any letter case, so that a slip founds no new sector.
    """
    maps = {
        parameter.key: parameter.parse(values[parameter.key])
        for parameter in (SECTOR_MAP, PROVISIONAL_SECTORS)
        if parameter.key in values
    }
    if not maps:
        return dict(values)
    japanese = before[JAPANESE_NAMES] | JAPANESE_NAMES.parse(values.get(JAPANESE_NAMES.key, {}))
    own = [name for mapping in (*maps.values(), before[SECTOR_MAP]) for pair in mapping.items() for name in pair]
    english = Names.of_nikkei(own, japanese).english
    renamed = {key: {english(entry): english(sector) for entry, sector in maps[key].items()} for key in maps}
    return {**values, **renamed}


def sector_of(profile: Profile | None, edition: Edition) -> str | None:
    return Sectors(edition).of(profile)


def sector_label(name: str | None) -> Message:
    """For a sector that Nikkei has named. `Sectors.label` also knows the office's own in both languages."""
    if name is None:
        return message("No sector")
    return NIKKEI_SECTORS[name].label if name in NIKKEI_SECTORS else verbatim(name)


def _reclassified_on(edition: Edition) -> date | None:
    """The first day of the latest edition that changed the map of industries."""
    days = {
        amendment.starts_on
        for amendment in edition.amendments
        if SECTOR_MAP.key in amendment.values and amendment.reclassifies and amendment.starts_on <= edition.day
    }
    changes = pairwise(edition.dated_values(SECTOR_MAP))
    return max(
        (new.starts_on for old, new in changes if new.starts_on in days and new.value != old.value), default=None
    )
