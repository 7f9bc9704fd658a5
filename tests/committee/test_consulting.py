"""Questions, objections to one change, and the quorum."""

import re
from datetime import date

import pytest
from django.db import IntegrityError, transaction

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.committee import agenda
from reviews.committee.checklist import open_changes
from reviews.committee.models import Answer, Opinion, Question
from reviews.committee.revising import recalculate
from reviews.committee.services import advising, approving, asking
from reviews.committee.tally import Tally
from reviews.core import clock
from reviews.core.models import User
from reviews.indices import editions
from tests.support.desk import CLIMBER, LAGGARD, code


def members(office, count):
    others = [User.objects.create(username=f"committee-{number}") for number in range(2, count + 1)]
    for member in others:
        member.set_roles(["committee"])
    return [office.member, *others]


def set_quorum(cast, quorum, starts_on=None):
    edition = editions.enter_edition(
        cast["administrator"], INDICES["nikkei225"], starts_on or clock.today(), {"quorum": quorum}, "Terms"
    )
    editions.approve_edition(cast["approver"], edition)


def item_of(proposal, stock):
    return next(item for item, change in open_changes(proposal).items() if change.code == stock)


def support(proposal, *who):
    for member in who:
        advising.record_opinion(member, proposal, proposal.revision_number, "support")


def state_after_a_scan(office, proposal):
    office.scan("nikkei225")
    proposal.refresh_from_db()
    return proposal.state


def test_a_question_before_checking_waits_for_staff_and_its_answer_outlives_the_revision(office, review, client):
    question = asking.ask(office.member, review, " Why now? ", item_of(review, CLIMBER))
    for text, item, cause in [
        ("Why now?", question.item, "already waiting"),
        (" ", "", "Type"),
        ("?", "x", "no longer"),
    ]:
        with pytest.raises(Refusal, match=cause):
            asking.ask(office.member, review, text, item)
    office.check(office.choose(review, "halve", CLIMBER))
    assert review in agenda.waiting_for(office.staff)

    asking.answer(office.staff, question, "It is in the top 75")

    assert review not in agenda.waiting_for(office.staff)
    assert [chore.address for chore in agenda.chores_for(office.member)] == [question.get_absolute_url()]
    client.force_login(office.member)
    page = client.get(review.get_absolute_url()).text
    assert all(part in page for part in ("Why now?", "It is in the top 75", f'href="#question-{question.pk}"'))
    support(review, office.member)
    assert agenda.chores_for(office.member) == []
    for model in (Question, Answer, Opinion):
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
            model.objects.update(**{"comment" if model is Opinion else "text": ""})


def test_objections_to_single_changes_add_up_carry_over_and_end_with_support(office, review):
    office.check(review)
    for stock, reason in [(CLIMBER, "Young"), (LAGGARD, "Close"), (CLIMBER, "Too young")]:
        advising.object_to_change(office.member, review, 1, item_of(review, stock), reason)
    with pytest.raises(Refusal, match="already on record"):
        advising.object_to_change(office.member, review, 1, item_of(review, LAGGARD), "Close")
    recalculate(review.pk, office.staff)
    review.refresh_from_db()

    tally = Tally(review)
    assert [(each.change[1], each.comment) for each in tally.objections] == [(CLIMBER, "Too young"), (LAGGARD, "Close")]
    assert (review.revision_number, review.state, len(tally.opinions)) == (2, "checked", 1)
    with pytest.raises(Refusal, match="objects"):
        approving.approve(office.approver, review, 2)
    support(review, office.member)
    assert Tally(review).objections == []
    approving.approve(office.approver, review, 2)


def test_a_new_revision_does_not_hide_an_objection_from_the_approver(office, review, client):
    objector, other = members(office, 2)
    advising.object_to_change(objector, office.check(review), 1, item_of(review, LAGGARD), "Close to the line")
    support(office.check(office.choose(review, "halve", CLIMBER)), other)
    client.force_login(office.approver)

    assert Tally(review).objections == []
    assert "Close to the line" in client.get(f"/proposals/{review.pk}/approve/").text
    support(review, objector)
    assert "Close to the line" not in client.get(f"/proposals/{review.pk}/approve/").text


def test_the_approver_sees_the_tally_and_objections_in_every_approval_form_and_cannot_miss_a_late_one(office, client):
    office.learn("nikkei225", designations=[{"code": code(1), "designation": "alert", "designated_on": "2026-03-05"}])
    first, late = members(office, 2)
    removal = office.check(office.event("nikkei225"))
    advising.object_to_change(first, removal, 1, item_of(removal, code(1)), "The alert may be lifted")
    client.force_login(office.approver)
    event = f"/events/{removal.facts.get().ref}/"

    posts = {}
    for address, action in [
        (removal.get_absolute_url(), f"/proposals/{removal.pk}/approve/"),
        (f"/proposals/{removal.pk}/approve/", f"/proposals/{removal.pk}/approve/"),
        (event, f"{event}approve/"),
    ]:
        form = client.get(address).text.partition(f'action="{action}"')[2].partition("</form>")[0]
        assert all(part in form for part in ("Quorum met: 1 answered", "Objection 1", "The alert may be lifted"))
        posts[action] = dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', form)) | {"comment": "It stands"}
    advising.record_opinion(late, removal, 1, "objection", "The wrong replacement")

    for action, fields in posts.items():
        assert "objections have changed" in client.post(action, fields).text


def test_the_quorum_counts_each_member_once_and_waits_for_all_who_are_left_after_recusals(office, cast, review):
    first, second, third, fourth = members(office, 4)
    set_quorum(cast, 3)
    office.check(review)
    support(review, first)
    advising.record_opinion(first, review, 1, "abstention")
    support(review, second)
    with pytest.raises(Refusal, match="quorum"):
        approving.approve(office.approver, review, 1)
    support(review, third)
    approving.approve(office.approver, review, 1)

    advising.declare_conflict(first, review, "I hold the stock")
    assert (review.state, agenda.people_awaited(review)) == ("in_committee", [fourth])
    advising.declare_conflict(fourth, review, "So do I")
    assert str(Tally(review).standing) == "No quorum, and no other member can answer: 2 answered, 3 needed."
    with pytest.raises(Refusal, match="recuses"):
        asking.ask(fourth, review, "Why?")
    with pytest.raises(Refusal, match="who was consulted"):
        approving.approve(office.approver, review, 1)
    approving.approve(office.approver, review, 1, "An outside adviser")
    assert review.state == "approved"


def test_a_new_quorum_holds_from_its_day_and_leaves_an_approval_standing(office, cast, review, travel):
    first, second, _third = members(office, 3)
    support(office.check(review), first)
    set_quorum(cast, 2, date(2026, 3, 6))
    assert state_after_a_scan(office, review) == "checked"

    travel("2026-03-06T09:00")
    assert state_after_a_scan(office, review) == "in_committee"
    support(review, second)
    approving.approve(office.approver, review, review.revision_number)

    travel("2026-03-06T10:00")
    set_quorum(cast, 3)
    assert (state_after_a_scan(office, review), Tally(review).quorum) == ("approved", 2)
