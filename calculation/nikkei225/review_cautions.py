"""What the checker of a Nikkei 225 review must acknowledge."""

from collections.abc import Iterator, Mapping, Sequence

from calculation.holdings import Change
from calculation.messages import message
from calculation.nikkei225.review_candidates import Candidates
from calculation.nikkei225.review_parameters import SIZE
from calculation.nikkei225.review_revisions import Revision, exposed_to_splits
from calculation.nikkei225.sectors import Sectors
from calculation.nikkei225.selection import Side
from calculation.nikkei225.universe import ineligibility
from calculation.outcome import Caution
from calculation.reviewing import cautions


def review_cautions(
    candidates: Candidates, revised: Mapping[str, Revision], changes: Sequence[Change]
) -> Iterator[Caution]:
    setting, added = candidates.setting, candidates.codes(Side.ADD)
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


def _uncertain_sectors(candidates: Candidates) -> Iterator[Caution]:
    setting, start = candidates.setting, candidates.selection.start
    sectors, counted = Sectors(setting.edition), {*start.group, *start.members}
    profiles = (setting.facts.profile(code, setting.base_date) for code in counted if start.sector_of[code])
    provisional = {profile.code for profile in profiles if profile and not sectors.stated(profile)}
    yield from cautions.about(
        "provisional_candidates",
        provisional & {pick.code for pick in candidates.selection.picks},
        lambda codes: message("Confirm the provisional sector of these candidates: %(codes)s.", codes=codes),
    )
    yield from cautions.about(
        "provisional_sectors",
        provisional,
        lambda codes: message(
            "No Nikkei industry is known, so the TSE sector gives a provisional sector: %(codes)s.", codes=codes
        ),
    )
    yield from cautions.about(
        "no_sector",
        (code for code in counted if start.sector_of[code] is None),
        lambda codes: message("No industry or sector is known, so these count in no sector: %(codes)s.", codes=codes),
    )
