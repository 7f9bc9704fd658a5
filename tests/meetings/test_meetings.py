import io
import zipfile
from datetime import date

import pytest
from django.core.management import call_command
from django.db import transaction

from calculation.messages import Refusal
from reviews.committee import agenda
from reviews.committee.checklist import open_changes
from reviews.committee.services import advising, approving, asking, publishing
from reviews.core import audit, clock
from reviews.core.models import User
from reviews.meetings import minutes, services
from reviews.meetings.workflow import Step
from tests.exports.reading import pdf_pages
from tests.support.desk import CLIMBER, code


@pytest.fixture
def removal(office, review):
    office.learn("nikkei225", designations=[{"code": code(1), "designation": "alert", "designated_on": "2026-03-05"}])
    review.refresh_from_db()
    return office.event("nikkei225")


@pytest.fixture
def meeting(office, review, removal):
    return services.call(office.staff, clock.today(), office.member, [review, removal])


@pytest.fixture
def absentee(cast):
    cast["committee-2"] = User.objects.create(username="committee-2")
    cast["committee-2"].set_roles(["committee"])
    return cast["committee-2"]


def test_one_pack_opens_with_a_summary_and_is_a_logged_reading_of_every_item(client, office, meeting, review, removal):
    asking.ask(office.member, review, "Why so young a stock?")
    client.force_login(office.member)

    summary, *rest = (
        " ".join(page.split()) for page in pdf_pages(client.get(f"/meetings/{meeting.pk}/pack.pdf").content)
    )

    assert [item.proposal for item in meeting.agenda] == [removal, review]
    for part in ("Summary", "2. Nikkei 225: Periodic review", f"{code(1)} Company 1", "Unanswered questions: 1"):
        assert part in summary
    assert all("Under embargo. Copy for committee." in page for page in [summary, *rest])
    assert all(proposal.revision.result_digest in "".join(rest).replace(" ", "") for proposal in (review, removal))
    assert "Why so young a stock?" in " ".join(rest)
    for proposal in (review, removal):
        assert audit.entries_about(proposal).filter(action="proposal.read", actor=office.member).count() == 1


def test_the_minutes_hold_the_whole_record_and_each_archive_only_its_own_item(
    client, cast, office, meeting, review, removal, absentee, capsys
):
    services.record_attendance(office.member, meeting, [office.member, office.staff])
    seen = minutes.draft(meeting).digest
    item = next(item for item, change in open_changes(removal).items() if change.code == code(1))
    asking.answer(office.staff, asking.ask(office.member, removal, "Is it final?", item), "It is")
    advising.object_to_change(absentee, office.check(removal), removal.revision_number, item, "Too soon")
    office.make_ready(office.choose(removal, "move_date", date="2026-03-13"))
    advising.declare_conflict(absentee, review, "I advise a candidate")
    with pytest.raises(Refusal, match="record has changed"):
        services.record_minutes(office.staff, meeting, {}, seen)

    services.record_minutes(office.staff, meeting, {removal.pk: "Put off by a day", review.pk: "A secret"})

    text = removal.minutes.get().text
    for part in (
        "Chair: committee\nMembers present: committee\nAbsent: committee-2\nAlso present: staff",
        f"committee asked (Deletion: {code(1)} Company 1): Is it final?\n→ staff answered: It is",
        f"committee-2: Objection (Deletion: {code(1)} Company 1, Revision 1, 2026-03-05 10:00, in writing)\n“Too soon”",
        "Quorum met: 1 answered, 1 needed.",
        "Put off by a day",
    ):
        assert part in text
    assert "committee-2: I advise a candidate" in review.minutes.get().text
    approving.approve(office.approver, removal, removal.revision_number)
    publishing.publish(office.staff, {removal: removal.revision_number})
    client.force_login(cast["auditor"])
    with zipfile.ZipFile(io.BytesIO(client.get(f"/audit/evidence/{removal.pk}.zip").getvalue())) as archive:
        record = {name: archive.read(name).decode() for name in archive.namelist() if name.startswith("record/")}
    assert "2026-03-05,minuted,committee,committee staff" in record["record/meetings.csv"]
    assert "Is it final?" in record["record/questions.csv"]
    assert "It is" in record["record/answers.csv"]
    assert item in record["record/opinions.csv"]
    assert "meeting.attendance" in record["record/log.csv"]
    for secret in ("A secret", "I advise", f"{CLIMBER} Company"):
        assert secret not in "".join(record.values())
    call_command("verify")
    assert "No fault was found." in capsys.readouterr().out


def test_buttons_and_to_do_lists_agree_with_the_services(client, cast, office, review, absentee, travel):
    meeting = services.call(office.staff, date(2026, 3, 6), office.member, [review])
    steps = {
        Step.CHANGE: ("change", lambda user: services.change(user, meeting, date(2026, 3, 9), absentee, [review])),
        Step.CANCEL: ("cancel", lambda user: services.cancel(user, meeting, "Why")),
        Step.RECORD_ATTENDANCE: ("attendance", lambda user: services.record_attendance(user, meeting, [office.member])),
        Step.RECORD_MINUTES: ("minutes", lambda user: services.record_minutes(user, meeting, {})),
    }

    def is_accepted(step, user):
        with transaction.atomic():
            try:
                steps[step][1](user)
            except Refusal:
                return False
            finally:
                transaction.set_rollback(True)
        return True

    def expect(allowed, told):
        for name, user in cast.items():
            client.force_login(user)
            page = client.get(meeting.get_absolute_url())
            assert page.status_code == (403 if name == "analyst" else 200)
            offered = {step for step in Step if f'"{meeting.get_absolute_url()}{steps[step][0]}/"' in page.text}
            accepted = {step for step in Step if is_accepted(step, user)}
            assert offered == accepted == (allowed if name in {"staff", "committee"} else set()), name
        assert {name for name, user in cast.items() if agenda.chores_for(user)} == told

    expect({Step.CHANGE, Step.CANCEL}, {"committee", "committee-2"})
    travel("2026-03-06T10:00")
    expect({Step.CHANGE, Step.CANCEL, Step.RECORD_ATTENDANCE}, {"committee", "committee-2", "staff"})
    services.record_attendance(office.staff, meeting, [office.member, absentee])
    expect(set(Step), {"committee", "staff"})
    services.record_minutes(office.member, meeting, {})
    expect(set(), set())


def test_what_makes_no_meeting_is_refused_and_a_new_date_clears_the_attendance(cast, office, meeting, review, removal):
    staff, chair, today = office.staff, office.member, clock.today()
    for cause, step in {
        "already been called": lambda: services.call(staff, today, chair, [removal, review]),
        "must be a committee member": lambda: services.call(staff, today, staff, [review]),
        "at least one proposal": lambda: services.change(staff, meeting, today, chair, []),
        "Nothing differs": lambda: services.change(staff, meeting, today, chair, [review, removal]),
        "chair must be among": lambda: services.record_attendance(staff, meeting, [staff]),
        "cannot attend": lambda: services.record_attendance(staff, meeting, [chair, cast["analyst"]]),
        "Give a reason": lambda: services.cancel(staff, meeting, " "),
    }.items():
        with pytest.raises(Refusal, match=cause):
            step()
    services.record_attendance(staff, meeting, [chair])

    services.change(staff, meeting, date(2026, 3, 9), chair, [review])

    assert (meeting.state, meeting.present.count(), len(meeting.agenda)) == ("called", 0, 1)
    assert audit.entries_about(removal).last().action == "proposal.off_agenda"
