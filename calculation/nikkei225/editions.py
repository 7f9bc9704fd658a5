"""Nikkei's editions that are newer than the guidebook, ready for an office to adopt."""

from collections.abc import Iterator
from datetime import date

from calculation.messages import message
from calculation.nikkei225.review_parameters import PROVISIONAL_SECTORS, SAME_SECTOR_SWAP, SECTOR_MAP
from calculation.nikkei225.sectors import Sectors
from calculation.parameters import Basis, Edition, ReadyMadeEdition

_INFORMATION = "Information and Communications"

OCTOBER_2026 = ReadyMadeEdition(
    name="nikkei225-2026-10",
    title=message("Edition of October 2026"),
    summary=message(
        "Information and Communications becomes a seventh sector, Pharmaceuticals moves to Consumer Goods, "
        "and a review may swap stocks within a sector."
    ),
    starts_on=date(2026, 10, 1),
    values={
        SECTOR_MAP.key: {
            _INFORMATION: _INFORMATION,
            "Communications": _INFORMATION,
            "Pharmaceuticals": "Consumer Goods",
        },
        PROVISIONAL_SECTORS.key: {"5250": _INFORMATION, "3250": "Consumer Goods"},
        SAME_SECTOR_SWAP.key: True,
    },
    bases={SECTOR_MAP.key: Basis.CHECKED, PROVISIONAL_SECTORS.key: Basis.HOUSE, SAME_SECTOR_SWAP.key: Basis.ASSUMED},
)
READY_MADE = (OCTOBER_2026,)


def unadopted(edition: Edition) -> Iterator[ReadyMadeEdition]:
    """The editions that have begun by this one's day, and that the office has neither adopted nor entered itself.

    An office that entered one chose its own names, so its map is recognised by how it groups the industries.
    """
    industries, ours = SECTOR_MAP.history[0].value, Sectors(edition)
    for known in READY_MADE:
        if known.starts_on <= edition.day and not known.is_among(edition.amendments):
            theirs = Edition(edition.day, (known.amendment((), (SECTOR_MAP, PROVISIONAL_SECTORS, SAME_SECTOR_SWAP)),))
            if not ours.reclassified_on or ours.groups(industries) != Sectors(theirs).groups(industries):
                yield known
