"""What staff can do about a warning, and which warnings are too far from the result to need a look each."""

from enum import StrEnum, auto
from fractions import Fraction

from calculation.outcome import Caution, Outcome
from calculation.reviewing.universe import MISSING_DATA
from calculation.tables import Standing, Verdict

IMPORT_PREFIX = "import-"


class Remedy(StrEnum):
    """Where the cause of a warning is fixed."""

    IMPORTS = auto()
    DATA_WARNINGS = auto()
    SECURITIES = auto()
    ACTIONS = auto()
    DESIGNATIONS = auto()
    STARTING_STATE = auto()
    OTHER_PROPOSALS = auto()
    EDITIONS = auto()
    OVERRIDES = auto()


# The kinds of warning by their remedy. Any other is a matter of judgement, for an override.
_KINDS = {
    Remedy.IMPORTS: (
        "carried_prices gaps later_pricing no_dividends no_shares no_total provisional short_window thin_universe "
        "unranked"
    ),
    Remedy.SECURITIES: (
        "no_industry no_sector outside_universe provisional_candidates provisional_sector provisional_sectors too_few "
        "unclassified"
    ),
    Remedy.ACTIONS: "delisted_first incomplete no_ratio",
    Remedy.DESIGNATIONS: "lifted",
    Remedy.STARTING_STATE: "no_criterion opening_list",
    Remedy.OTHER_PROPOSALS: "count interim_changes later_decision leaving overlap",
    Remedy.EDITIONS: "later_edition",
}
_REMEDIES = {kind: remedy for remedy, kinds in _KINDS.items() for kind in kinds.split()}

# These put a stock's whole standing in doubt, so its rank says nothing about how far it is from a cut-off.
_NEVER_REMOTE = {"import-wrong_scale", "import-reused_code", "import-unknown_code", "unranked"}
# How far past the last cut-off a stock is out of reach. This orders a page and enters no calculation.
_OUT_OF_REACH = Fraction(5, 4)


def remedy_for(caution: Caution) -> Remedy:
    if caution.key.startswith(IMPORT_PREFIX):
        return Remedy.DATA_WARNINGS
    return _REMEDIES.get(caution.key.partition(":")[0], Remedy.OVERRIDES)


def remote_cautions(outcome: Outcome) -> list[Caution]:
    """The warnings that concern only non-constituents that are ineligible, or ranked well past the last cut-off."""
    if not (outcome.ranking and outcome.ranking.cutoffs):
        return []
    reach = max(cutoff.rank for cutoff in outcome.ranking.cutoffs) * _OUT_OF_REACH
    remote = {standing.code for standing in outcome.ranking.standings if _is_out_of_reach(standing, reach)}
    remote -= {change.code for change in outcome.changes}
    return [
        caution
        for caution in outcome.cautions
        if caution.codes and remote.issuperset(caution.codes) and caution.key not in _NEVER_REMOTE
    ]


def _is_out_of_reach(standing: Standing, reach: Fraction) -> bool:
    if standing.is_constituent or standing.reason.key == MISSING_DATA:
        return False
    if standing.rank is None:
        return standing.verdict == Verdict.INELIGIBLE
    return standing.rank > reach
