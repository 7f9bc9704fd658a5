"""The sector that a stock counts in."""

from calculation.messages import Message, message, verbatim
from calculation.nikkei225.review_parameters import PROVISIONAL_SECTORS, SECTOR_MAP
from calculation.parameters import Edition
from calculation.records import Profile
from calculation.vocabulary import NIKKEI_SECTORS


class Sectors:
    """An edition's sector maps (Selection Rules 2(4)③)."""

    def __init__(self, edition: Edition) -> None:
        self._by_industry = edition[SECTOR_MAP]
        self._by_tse_sector = edition[PROVISIONAL_SECTORS]

    @property
    def names(self) -> list[str]:
        """The guidebook's in its order, then those of later editions."""
        named = set(self._by_industry.values())
        return [name for name in NIKKEI_SECTORS if name in named] + sorted(named - NIKKEI_SECTORS.keys())

    def stated(self, profile: Profile) -> str | None:
        return profile.nikkei_sector or self._by_industry.get(profile.nikkei_industry or "")

    def of(self, profile: Profile | None) -> str | None:
        """Its own sector, else its Nikkei industry's, else a provisional one from its TSE sector."""
        if profile is None:
            return None
        return self.stated(profile) or self._by_tse_sector.get(profile.tse_sector or "")


def sector_of(profile: Profile | None, edition: Edition) -> str | None:
    return Sectors(edition).of(profile)


def sector_label(name: str | None) -> Message:
    if name is None:
        return message("No sector")
    return NIKKEI_SECTORS[name].label if name in NIKKEI_SECTORS else verbatim(name)
