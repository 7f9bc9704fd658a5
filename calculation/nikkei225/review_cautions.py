"""What the checker of a Nikkei 225 review must acknowledge."""

from collections.abc import Iterator, Mapping, Sequence

from calculation.holdings import Change
from calculation.messages import message
from calculation.nikkei225.editions import unadopted
from calculation.nikkei225.review_candidates import Candidates
from calculation.nikkei225.review_parameters import LEAST_COVERAGE, PRIME_SIZE, SIZE
from calculation.nikkei225.review_revisions import Revision, exposed_to_splits
from calculation.nikkei225.sectors import Sectors
from calculation.nikkei225.selection import Side
from calculation.nikkei225.universe import ineligibility
from calculation.outcome import Caution
from calculation.parameters import Edition
from calculation.reviewing import cautions


def review_cautions(
    candidates: Candidates, revised: Mapping[str, Revision], changes: Sequence[Change]
) -> Iterator[Caution]:
    setting, added = candidates.setting, candidates.codes(Side.ADD)
    yield from _later_editions(setting.edition)
    yield from _thin_universe(candidates)
    yield from cautions.price_gaps(setting, candidates.liquidity.window)
    yield from cautions.carried_prices(setting, [*setting.sitting, *added])
    yield from cautions.left_unranked(candidates.liquidity.unranked)
    yield from _uncertain_sectors(candidates)
    yield from cautions.about(
        "leaving",
        candidates.leaving - setting.gone,
        lambda codes: message(
            "An event removes these constituents by the effective date. They count in their sectors, "
            "and need proposals of their own: %(codes)s.",
            codes=codes,
        ),
    )
    yield from cautions.about(
        "cap_floor",
        (code for code, revision in revised.items() if revision.stuck),
        lambda codes: message("Over the cap, but the capped factor cannot fall any further: %(codes)s.", codes=codes),
    )
    yield from cautions.late_news(setting, added, ineligibility)
    yield from cautions.late_splits(setting, exposed_to_splits(candidates, revised))
    yield from cautions.other_changes(setting, changes)
    yield from cautions.wrong_count(len(setting.by_then), setting.edition[SIZE])


def _later_editions(edition: Edition) -> Iterator[Caution]:
    for known in unadopted(edition):
        text = message(
            "A later edition of the rules is known, from %(day)s (%(name)s), and this review does not follow it. "
            "An administrator can adopt it on the Rules page.",
            day=known.starts_on,
            name=known.name,
        )
        yield Caution(f"later_edition:{known.name}", text)


def _thin_universe(candidates: Candidates) -> Iterator[Caution]:
    """Each missing stock flatters the ranks below it, so a constituent that should leave can seem safe."""
    edition, ranked = candidates.setting.edition, len(candidates.liquidity.ranked)
    if ranked < edition[PRIME_SIZE] * edition[LEAST_COVERAGE]:
        text = message(
            "Only %(count)s stocks are ranked, but the Prime Market has about %(size)s. The ranks are too good, "
            "so deletions may be missed. Load the securities and prices of the whole market.",
            count=f"{ranked:,}",
            size=f"{edition[PRIME_SIZE]:,}",
        )
        yield Caution("thin_universe", text)


def _uncertain_sectors(candidates: Candidates) -> Iterator[Caution]:
    setting, start = candidates.setting, candidates.selection.start
    sectors, counted = Sectors(setting.edition), {*start.group, *start.members}
    profiles = (sectors.profile(setting.facts, code, setting.base_date) for code in counted if start.sector_of[code])
    provisional = {profile.code for profile in profiles if profile and not sectors.stated(profile)}
    picked = {pick.code for pick in candidates.selection.picks}
    yield from cautions.about(
        "provisional_candidates",
        provisional & picked,
        lambda codes: message("Confirm the provisional sector of these candidates: %(codes)s.", codes=codes),
    )
    yield from cautions.about(
        "provisional_sectors",
        provisional - picked,
        lambda codes: message(
            "No Nikkei industry is known, so the TSE sector gives a provisional sector: %(codes)s.", codes=codes
        ),
    )
    yield from cautions.about(
        "no_sector",
        (code for code in counted if start.sector_of[code] is None),
        lambda codes: message("No industry or sector is known, so these count in no sector: %(codes)s.", codes=codes),
    )
