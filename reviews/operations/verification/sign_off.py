"""What people put their names to is what the log recorded at the time."""

from collections.abc import Iterator
from typing import Any

from django.db.models import QuerySet

from calculation.messages import Message, message
from reviews.committee.carrying import has_same_changes
from reviews.committee.models import Answer, Approval, Proposal
from reviews.core import audit
from reviews.core.encoding import digest
from reviews.core.models import AuditEntry
from reviews.meetings.models import Meeting
from reviews.operations.verification.log import is_logged


def approval_faults(proposal: Proposal) -> Iterator[Message]:
    revision = proposal.current_revision
    if set(revision.checks.in_force().values_list("checked_by", "item", "note")) != _logged_checks(proposal):
        yield message("The checks of revision %(number)s are not those in the log.", number=revision.number)
    approval = revision.approvals.filter(cancelled_at=None).first()
    if approval is None:
        yield message("Revision %(number)s has no approval.", number=revision.number)
        return
    if not _is_in_the_log(proposal, approval):
        yield message("The approval of revision %(number)s is not the one in the log.", number=revision.number)


def advice_faults(proposal: Proposal) -> Iterator[Message]:
    revision = proposal.current_revision
    steps = _steps(proposal, "opinion").filter(details__revision=revision.number)
    carried = _steps(proposal, "opinions_carried").filter(details__revision=revision.number)
    logged = [tuple(opinion) for entry in carried for opinion in entry.details["opinions"]]
    logged += [
        (entry.actor_id, entry.details["stance"], entry.details["comment"], entry.details.get("item", ""))
        for entry in steps
    ]
    if list(revision.opinions.values_list("member", "stance", "comment", "item")) != logged:
        yield message("The opinions on revision %(number)s are not those in the log.", number=revision.number)
    minutes = [digest([each.text, bytes(each.content)]) for each in proposal.minutes.all()]
    if minutes != [entry.details["digest"] for entry in _steps(proposal, "minutes")]:
        yield message("Its minutes are not those in the log.")


def question_faults(proposal: Proposal) -> Iterator[Message]:
    questions = proposal.questions.values_list("asked_by", "pk", "item", "text")
    answers = Answer.objects.filter(question__proposal=proposal).values_list("answered_by", "question", "text")
    asked = _logged(proposal, "question", "question", "item", "comment")
    if list(questions) != asked or list(answers) != _logged(proposal, "answer", "question", "comment"):
        yield message("Its questions and answers are not those in the log.")


def meeting_faults(proposal: Proposal) -> Iterator[Message]:
    """The log's last word on each of its meetings is how that meeting stands."""
    steps = audit.entries_about(proposal).filter(action__in=["proposal.on_agenda", "proposal.off_agenda"])
    last_steps = {entry.details["meeting"]: entry.action for entry in steps}
    meetings = Meeting.objects.filter(items__proposal=proposal)
    logged = {pk for pk, action in last_steps.items() if action == "proposal.on_agenda"}
    if logged != {meeting.pk for meeting in meetings} or not all(map(_stands_as_logged, meetings)):
        yield message("Its meetings are not those in the log.")


def _stands_as_logged(meeting: Meeting) -> bool:
    last = audit.entries_about(meeting).filter(details__has_key="state").last()
    return last is not None and meeting.particulars.items() <= last.details.items()


def _logged(proposal: Proposal, step: str, *keys: str) -> list[tuple[object, ...]]:
    """Who took the step each time, with these of its details."""
    return [(entry.actor_id, *(entry.details[key] for key in keys)) for entry in _steps(proposal, step)]


def _is_in_the_log(proposal: Proposal, approval: Approval) -> bool:
    """One that was carried over was given on a revision with the same changes, and the log shows both steps."""
    revision = approval.revision
    given_on = proposal.revisions.filter(number=approval.carried_from or revision.number).first()
    if given_on is None:
        return False
    if given_on != revision:
        carried = {"revision": revision.number, "result": revision.result_digest, "carried_from": given_on.number}
        is_same = has_same_changes(given_on.outcome, revision.outcome)
        if not (is_same and is_logged(proposal, "proposal.approval_carried", by=None, **carried)):
            return False
    given: dict[str, Any] = {"revision": given_on.number, "result": given_on.result_digest, "comment": approval.comment}
    # Release 1.0 logged no digest of the notice's words.
    if _steps(proposal, "approved").filter(details__revision=given_on.number, details__has_key="words").exists():
        given["words"] = approval.words
    return is_logged(proposal, "proposal.approved", by=approval.approved_by, **given)


def _logged_checks(proposal: Proposal) -> set[tuple[int | None, str, str]]:
    """The checker, item and note of each check that the log leaves in force on the current revision."""
    in_force: dict[str, tuple[int | None, str, str]] = {}
    for entry in audit.entries_about(proposal).filter(details__revision=proposal.revision_number):
        details = entry.details
        if entry.action == "proposal.checked":
            in_force |= {item: (entry.actor_id, item, details.get("comment", "")) for item in details["items"]}
        elif entry.action == "proposal.checks_carried":
            in_force |= {item: (checker, item, note) for checker, item, note in details["checks"]}
        elif entry.action == "proposal.check_undone":
            in_force.pop(details["item"], None)
    return set(in_force.values())


def _steps(proposal: Proposal, step: str) -> QuerySet[AuditEntry]:
    return audit.entries_about(proposal).filter(action=f"proposal.{step}")
