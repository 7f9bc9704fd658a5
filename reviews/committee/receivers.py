from collections.abc import Collection

from django.db.models import Exists, OuterRef
from django.dispatch import receiver

from calculation.messages import Message, message
from reviews.committee import tasks
from reviews.committee.agenda import Chore
from reviews.committee.models import Answer, Opinion, Proposal
from reviews.committee.models.proposal import Kind, State
from reviews.committee.signals import chores_requested
from reviews.core.models import User
from reviews.indices.editions import awaiting_approval
from reviews.indices.signals import rules_changed
from reviews.market.signals import facts_changed, preview_requested


@receiver([facts_changed, rules_changed])
def compare_with_the_indices(**_: object) -> None:
    tasks.request_scan()


@receiver(chores_requested)
def name_editions_to_approve(user: User, **_: object) -> list[Chore]:
    return [
        Chore(
            message("Approve the rules of %(index)s from %(day)s", index=edition.rules.name, day=edition.starts_on),
            edition.get_absolute_url(),
        )
        for edition in awaiting_approval(user)
    ]


@receiver(chores_requested)
def name_answers_to_read(user: User, **_: object) -> list[Chore]:
    """Until the member has given an opinion since, or the proposal has been decided."""
    undecided = Proposal.objects.restrict(user).unfinished().exclude(state=State.APPROVED)
    since = Opinion.objects.filter(
        member=user, revision__proposal=OuterRef("question__proposal"), recorded_at__gte=OuterRef("answered_at")
    )
    answers = Answer.objects.filter(~Exists(since), question__asked_by=user, question__proposal__in=undecided)
    latest = {answer.question.proposal: answer.question for answer in answers.select_related("question__proposal")}
    return [
        Chore(message("Staff have answered your question: %(title)s", title=proposal.title), asked.get_absolute_url())
        for proposal, asked in latest.items()
    ]


@receiver(preview_requested)
def name_affected_proposals(codes: Collection[str], **_: object) -> list[tuple[Message, str]]:
    proposals = Proposal.objects.unfinished().exclude(kind=Kind.STATEMENT).select_related("revision")
    return [
        (message("%(index)s: %(title)s", index=each.rules.name, title=each.title), each.get_absolute_url())
        for each in proposals.order_by("announce_by", "id")
        if _may_depend_on(each, codes)
    ]


def _may_depend_on(proposal: Proposal, codes: Collection[str]) -> bool:
    if proposal.revision is None or proposal.state == State.BLOCKED:
        return True
    outcome = proposal.revision.outcome
    ranked = outcome.ranking.standings if outcome.ranking else ()
    read = {change.code for change in outcome.changes} | {standing.code for standing in ranked}
    return not read or not codes or not read.isdisjoint(codes)
