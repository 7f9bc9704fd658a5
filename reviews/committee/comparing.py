"""Whether a published notice still holds. Raising a correction, and letting one lapse, both ask here."""

from dataclasses import replace

from calculation.corrections import Substance, differences
from calculation.messages import Refusal
from reviews.committee.computing import Result, attempt
from reviews.committee.gathering import as_its_notice_saw
from reviews.committee.inputs import Inputs
from reviews.committee.models import Proposal
from reviews.core.encoding import digest


def divergence_of(correction: Proposal, inputs: Inputs, result: Result = None) -> str:
    """A digest of how the rules now differ from the notice that `correction` is about, or "" if the notice holds.

    `inputs` are the correction's, and `result` is what they give, if that is known already. The steps:

    1. Take the notice's own overrides, so that none made in the correction can dismiss it.
    2. Compare as on the day on which the correction was raised, so that waiting cannot dismiss it either.
    3. Run the rule without what cannot make the notice wrong, and then with all that the correction sees.
       The notice holds if either run agrees with it.
    """
    if correction.corrects is None or inputs.published is None:
        return ""
    published = inputs.published.when_raised
    in_full = replace(inputs, choices=published.choices, published=published)
    narrowed = as_its_notice_saw(correction.corrects, in_full)
    divergence = ""
    for tried in [narrowed] if narrowed == in_full else [narrowed, in_full]:
        outcome = result if result and tried == inputs else attempt(correction, tried)
        if isinstance(outcome, Refusal):
            divergence = digest(outcome.message)
        elif outcome and (differing := differences(published, outcome.changes)):
            divergence = digest(sorted(map(_undated, differing)))
        else:
            return ""
    return divergence


def _undated(difference: Substance) -> str:
    """What staff turned down stays so if only its date moves. Stored digests depend on this form."""
    _day, code, kind, holding, terms = difference
    return repr((code, kind, holding, terms) if terms else (code, kind, holding))
