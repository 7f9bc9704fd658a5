"""What people did about a proposal, on every one of its revisions, and the notice that came of it."""

import json
from collections.abc import Iterator

from django.db.models import F, Model, QuerySet

from reviews.announcements.models import Notice
from reviews.committee.models import Answer, Approval, Check, Conflict, NoticeException, Opinion, Proposal
from reviews.core import audit
from reviews.core.models import AuditEntry
from reviews.exports.csv_file import write_csv
from reviews.exports.downloads import safe_file_name
from reviews.indices.models import RuleEdition
from reviews.meetings.models import Meeting
from reviews.operations.evidence.files import File, csv_file, json_file
from reviews.operations.log.sheets import log_sheet

_BY_REVISION: dict[str, tuple[type[Check | Opinion | Approval | NoticeException], str]] = {
    "checks": (Check, "item checked_by checked_at note carried_from undone_at"),
    "opinions": (Opinion, "member stance comment recorded_at carried_from item"),
    "approvals": (Approval, "approved_by approved_at comment cancelled_at words carried_from"),
    "exceptions": (NoticeException, "publish_on reason requested_by requested_at consented_by consented_at"),
}


def record_files(proposal: Proposal, notice: Notice) -> Iterator[File]:
    revision = proposal.current_revision
    revisions = proposal.revisions.defer("packed_outcome").select_related("prepared_by")
    yield _listing("record/revisions.csv", revisions, "number created_at prepared_by cause inputs_digest result_digest")
    for name, (model, columns) in _BY_REVISION.items():
        rows = model.objects.filter(revision__proposal=proposal).order_by("id")
        people = [field.name for field in model._meta.fields if field.is_relation and field.name in columns.split()]
        numbered = rows.select_related(*people).annotate(revision_number=F("revision__number"))
        yield _listing(f"record/{name}.csv", numbered, f"revision_number {columns}")
    conflicts = Conflict.objects.filter(proposal__in=proposal.lineage).select_related("member")
    yield _listing("record/conflicts.csv", conflicts, "member interest declared_at")
    yield csv_file(
        "record/choices.csv",
        ("option", "label", "code", "values", "note"),
        (
            (each.option, each.label, each.code, json.dumps(each.values, ensure_ascii=False), each.note)
            for each in revision.inputs.choices
        ),
    )
    editions = RuleEdition.objects.filter(pk__in=revision.inputs.pin.edition_ids).order_by("approved_at", "id")
    yield _listing(
        "parameters/editions.csv",
        editions.select_related("entered_by", "approved_by"),
        "id starts_on source entered_by entered_at approved_by approved_at",
    )
    yield from _questions(proposal)
    yield _meetings(proposal)
    yield from _minutes(proposal)
    yield from _log(proposal, notice)
    for file in notice.files.all():
        yield f"notice/{file.name}", bytes(file.content)


def _listing(path: str, rows: QuerySet[Model], columns: str) -> File:
    header = columns.split()
    return csv_file(path, header, ([getattr(row, name) for name in header] for row in rows))


def _questions(proposal: Proposal) -> Iterator[File]:
    questions = proposal.questions.select_related("asked_by")
    yield _listing("record/questions.csv", questions, "id revision_number item asked_by asked_at text")
    answers = Answer.objects.filter(question__proposal=proposal).select_related("answered_by")
    yield _listing("record/answers.csv", answers, "question_id answered_by answered_at text")


def _meetings(proposal: Proposal) -> File:
    """Without the rest of each agenda, which may still be under embargo."""
    rows = []
    for item in proposal.agenda_items.select_related("meeting__chair"):
        meeting = item.meeting
        present = " ".join(meeting.present.order_by("username").values_list("username", flat=True))
        rows.append((meeting.pk, meeting.held_on, meeting.state, meeting.chair, present, item.minutes_id))
    return csv_file("record/meetings.csv", ("id", "held_on", "state", "chair", "present", "minutes_id"), rows)


def _minutes(proposal: Proposal) -> Iterator[File]:
    attached = proposal.minutes.select_related("attached_by")
    yield _listing("record/minutes.csv", attached, "id held_on attached_by attached_at file_name text")
    for minutes in attached:
        if minutes.file_name:
            yield f"record/minutes/{minutes.pk}-{safe_file_name(minutes.file_name)}", bytes(minutes.content)


def _log(proposal: Proposal, notice: Notice) -> Iterator[File]:
    """As sentences, and as stored, so that each entry's hash can be worked out again."""
    subjects = (proposal, notice, *Meeting.objects.filter(items__proposal=proposal))
    entries = AuditEntry.objects.filter(subject__in=[audit.subject_of(subject) for subject in subjects])
    yield "record/log.csv", write_csv(log_sheet(entries.select_related("actor")))
    yield json_file("record/log.json", list(entries.values()))
