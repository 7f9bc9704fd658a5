"""Starting, editing and deleting what-if scenarios."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.db.models import F, QuerySet

from calculation.messages import Refusal, message
from calculation.outcome import Outcome
from calculation.reviewing.supposing import Assumption, Supposed, suppose
from reviews.committee.computing import review_rules, situation_of, with_review_cautions
from reviews.committee.models import Proposal, Revision
from reviews.committee.models.proposal import Kind
from reviews.core import audit
from reviews.core.encoding import digest, to_json
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.research.models import Scenario
from reviews.research.runs import current_outcome, explained

# An auditor reads scenarios, and makes none.
AUTHORS = (Role.STAFF, Role.APPROVER, Role.COMMITTEE, Role.ADMINISTRATOR)
MOST_ASSUMPTIONS = 20


def visible_to(user: User) -> QuerySet[Scenario]:
    """A scenario is as secret as its proposal."""
    scenarios = Scenario.objects.filter(revision__proposal__in=Proposal.objects.restrict(user))
    return scenarios.select_related("revision__proposal", "author")


def can_be_varied(proposal: Proposal) -> bool:
    outcome = current_outcome(proposal)
    return proposal.kind == Kind.REVIEW and outcome is not None and outcome.ranking is not None


def outcome_of(scenario: Scenario) -> Outcome:
    return explained(bytes(scenario.packed_outcome), lambda: _run(scenario.revision, scenario.assumptions).outcome)


def start(user: User, revision: Revision, assumption: Assumption) -> Scenario:
    """The same question, asked twice, is one scenario."""
    if not user.has_role(*AUTHORS):
        raise Refusal("Your account can read scenarios, but not make them.")
    result = _calculated(revision, [assumption])
    with exclusive():
        own = Scenario.objects.filter(revision=revision, author=user).defer("packed_outcome")
        if same := next((each for each in own if each.assumptions == (assumption,)), None):
            return same
        scenario = Scenario.objects.create(revision=revision, author=user, **result)
        summary = message("Started a scenario on revision %(number)s.", number=revision.number)
        audit.record(user, "scenario.started", scenario, summary, proposal=revision.proposal_id)
    return scenario


def assume(user: User, scenario: Scenario, assumption: Assumption) -> Scenario:
    kept = [each for each in scenario.assumptions if not assumption.displaces(each)]
    if len(kept) >= MOST_ASSUMPTIONS:
        raise Refusal("A scenario holds at most %(count)s assumptions. Undo one first.", count=MOST_ASSUMPTIONS)
    _revise(user, scenario, [*kept, assumption])
    return scenario


def retract(user: User, scenario: Scenario, assumption_digest: str) -> None:
    _revise(user, scenario, [each for each in scenario.assumptions if digest(each) != assumption_digest])


def delete(user: User, scenario: Scenario) -> None:
    _require_author(user, scenario)
    with exclusive():
        audit.record(user, "scenario.deleted", scenario, message("Deleted the scenario."))
        scenario.delete()


def _revise(user: User, scenario: Scenario, assumptions: Sequence[Assumption]) -> None:
    _require_author(user, scenario)
    result = _calculated(scenario.revision, assumptions)
    if not Scenario.objects.filter(pk=scenario.pk, version=scenario.version).update(version=F("version") + 1, **result):
        raise Refusal("The scenario changed in the meantime. Reload the page and try again.")


def _require_author(user: User, scenario: Scenario) -> None:
    if user.pk != scenario.author_id or not user.has_role(*AUTHORS):
        raise Refusal("Only its author can change a scenario. Start one of your own.")


def _calculated(revision: Revision, assumptions: Sequence[Assumption]) -> dict[str, Any]:
    result = _run(revision, assumptions)
    return {
        "stored_assumptions": to_json(assumptions),
        "stored_set_aside": to_json(result.set_aside),
        "packed_outcome": Revision.pack(result.outcome),
    }


def _run(revision: Revision, assumptions: Sequence[Assumption]) -> Supposed:
    """On the revision's pinned inputs, so that the assumptions are the only difference."""
    proposal, inputs = revision.proposal, revision.inputs
    rules, base_date = review_rules(proposal.rules), date.fromisoformat(proposal.key)
    result = suppose(rules, situation_of(proposal, inputs), base_date, inputs.choices, assumptions)
    return replace(result, outcome=with_review_cautions(result.outcome, inputs, base_date))
