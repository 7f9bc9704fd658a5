"""Running a proposal's rule on given inputs. Nothing here is stored, and nothing reads the clock."""

from dataclasses import replace
from datetime import date

from calculation.corrections import correct
from calculation.index import Index
from calculation.messages import Refusal
from calculation.outcome import Outcome
from calculation.proposing import event_outcome, review_outcome
from calculation.proposing import review_rules as review_rules
from calculation.situation import Situation
from reviews.committee.inputs import Inputs
from reviews.committee.models import Proposal, Revision
from reviews.committee.models.proposal import Kind
from reviews.core.encoding import digest
from reviews.indices.situations import situation_at
from reviews.market.cautions import import_cautions

Result = Outcome | Refusal | None


def situation_of(proposal: Proposal, inputs: Inputs) -> Situation:
    """The index as the proposal's rule sees it, without the proposal's own changes."""
    return replace(situation_at(proposal.rules, inputs.pin, inputs.pending), today=inputs.today)


def compute(proposal: Proposal, inputs: Inputs) -> Outcome | None:
    """`None` when the proposal's cause has gone."""
    index, situation, key = proposal.rules, situation_of(proposal, inputs), inputs.key or proposal.key
    if proposal.kind == Kind.REVIEW:
        outcome: Outcome | None = run_review(index, situation, date.fromisoformat(key), inputs)
    elif outcome := event_outcome(index, situation, key, inputs.choices, inputs.published):
        codes = {change.code for change in outcome.changes}
        outcome = _with_import_cautions(outcome, inputs, codes, None)
    if inputs.published is None:
        return outcome
    return correct(situation, proposal.original.bare_title, inputs.published, outcome, inputs.choices)


def attempt(proposal: Proposal, inputs: Inputs) -> Result:
    try:
        return compute(proposal, inputs)
    except Refusal as refusal:
        return refusal


def run_review(index: Index, situation: Situation, base_date: date, inputs: Inputs) -> Outcome:
    outcome = review_outcome(index, situation, base_date, inputs.choices, inputs.published)
    return with_review_cautions(outcome, inputs, base_date)


def with_review_cautions(outcome: Outcome, inputs: Inputs, base_date: date) -> Outcome:
    """Adds the imports' warnings about any stock that the review ranked."""
    codes = {standing.code for standing in outcome.ranking.standings} if outcome.ranking else set()
    return _with_import_cautions(outcome, inputs, codes, base_date)


def replay(revision: Revision) -> Outcome | None:
    """The revision's outcome, calculated again from its pinned inputs. A statement is not calculated."""
    if revision.proposal.kind == Kind.STATEMENT:
        return revision.outcome
    return compute(revision.proposal, revision.inputs)


def signed_content(outcome: Outcome) -> list[object]:
    """What people check and approve. A stock that moves far down the ranking does not touch it."""
    cautions = [(caution.key, caution.codes) for caution in outcome.cautions]
    tables = [] if outcome.ranking else outcome.tables
    return [outcome.title, outcome.timing, outcome.changes, cautions, tables]


def result_digest(outcome: Outcome) -> str:
    """For the log. To compare outcomes use `signed_content`: one stored by an earlier release encodes fewer fields."""
    return digest(signed_content(outcome))


def _with_import_cautions(outcome: Outcome, inputs: Inputs, codes: set[str], base_date: date | None) -> Outcome:
    last = base_date or outcome.timing.effective_date
    first = date.min if base_date else last
    return replace(outcome, cautions=(*outcome.cautions, *import_cautions(inputs.pin.import_id, codes, first, last)))
