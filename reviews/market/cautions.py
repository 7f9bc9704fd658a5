"""How a warning follows its data to a proposal."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date

from django.db.models import QuerySet

from calculation.messages import message
from calculation.outcome import Caution
from reviews.market.models import DataWarning
from reviews.market.suspicions import Doubt, joined

_QUOTED = 3


def import_cautions(import_id: int, codes: Collection[str], first: date, last: date) -> list[Caution]:
    """One caution for each kind of warning that stood after that import, on these stocks or on all, in the span."""
    standing = DataWarning.objects.known_at(import_id).exclude(first__gt=last).exclude(last__lt=first)
    standing = standing.exclude(doubt=Doubt.IMPLAUSIBLE_LEVEL)  # no proposal rests on other people's levels
    wanted = {"", *codes}
    cautions = []
    for doubt, warnings in by_doubt(standing).items():
        # An unknown code is in nobody's list of stocks, and may be a slip for one that is.
        if found := [each for each in warnings if each.code in wanted or doubt == Doubt.UNKNOWN_CODE]:
            cautions.append(_caution(doubt, found))
    return cautions


def by_doubt(warnings: QuerySet[DataWarning]) -> dict[Doubt, list[DataWarning]]:
    """The gravest kind first, and in each the latest first."""
    grouped = defaultdict(list)
    for warning in sorted(warnings, key=lambda each: (-(each.last or date.max).toordinal(), each.code, each.key)):
        grouped[warning.doubt].append(warning)
    return {doubt: grouped[doubt] for doubt in Doubt if doubt in grouped}


def _caution(doubt: Doubt, warnings: list[DataWarning]) -> Caution:
    sentences = [warning.message for warning in warnings[:_QUOTED]]
    if len(warnings) > _QUOTED:
        sentences.append(message("%(count)s more are listed under Data, Warnings.", count=len(warnings) - _QUOTED))
    text = message("%(heading)s: %(details)s", heading=doubt.heading, details=joined(sentences))
    return Caution(f"import-{doubt}", text, tuple(sorted({each.code for each in warnings if each.code})))
