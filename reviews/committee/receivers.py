from collections.abc import Collection

from django.dispatch import receiver

from calculation.messages import Message, message
from reviews.committee import tasks
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import Kind, State
from reviews.indices.signals import rules_changed
from reviews.market.signals import facts_changed, preview_requested


@receiver([facts_changed, rules_changed])
def compare_with_the_indices(**_: object) -> None:
    tasks.request_scan()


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
    read = [*outcome.changes, *(outcome.ranking.standings if outcome.ranking else ())]
    return not read or any(each.code in codes for each in read)
