"""The workflow table against the services, the buttons and the to-do lists."""

import re
from dataclasses import replace
from datetime import date, datetime

import pytest
from django.db import transaction
from django.urls import reverse

from calculation.choices import Choice
from calculation.messages import Refusal, verbatim
from reviews.announcements.models import AwaitedPerson
from reviews.committee import agenda, workflow
from reviews.committee.checklist import items_of
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import OPEN, State
from reviews.committee.progress import move
from reviews.committee.services import advising, approving, asking, checking, covering, preparing, publishing, starting
from reviews.committee.workflow import RULES, STAGES, Step
from reviews.core.clock import TOKYO
from reviews.core.encoding import digest
from reviews.core.models import User
from tests.support.desk import BANKS, code

HOLIDAY = date(2026, 3, 22)
MOVE = Choice("move_date", values={"date": "2026-03-23"}, note="Why")

# Each step's route, and its service called with input that is in order.
STEPS = {
    Step.CALCULATE: ("calculate", preparing.calculate),
    Step.OVERRIDE: ("choose", lambda *step: preparing.choose(*step, replace(MOVE, values={"date": "2026-03-24"}))),
    Step.UNDO_OVERRIDE: ("undo_choice", lambda *step: preparing.undo_choice(*step, digest(step[1].choices[0]))),
    Step.CHECK: ("check", lambda *step: checking.check(*step, items_of(step[1].revision.outcome))),
    Step.UNDO_CHECK: ("undo_check", lambda *step: checking.undo_check(*step, items_of(step[1].revision.outcome)[0])),
    Step.WRITE_COVERING_PARAGRAPH: (
        "announcements:covering_paragraph",
        lambda *step: covering.write_covering_paragraph(*step, {}),
    ),
    Step.ASK_QUESTION: ("ask", lambda user, proposal, _: asking.ask(user, proposal, "Why?")),
    Step.ANSWER_QUESTION: ("answer", lambda user, proposal, _: asking.answer(user, proposal.questions.first(), "So")),
    Step.OBJECT_TO_CHANGE: (
        "object",
        lambda *step: advising.object_to_change(*step, items_of(step[1].revision.outcome)[0], "Why"),
    ),
    Step.GIVE_OPINION: ("opinion", lambda *step: advising.record_opinion(*step, "abstention")),
    Step.DECLARE_CONFLICT: ("conflict", lambda user, proposal, _: advising.declare_conflict(user, proposal, "Why")),
    Step.ATTACH_MINUTES: ("minutes", lambda user, proposal, _: advising.attach_minutes(user, proposal, HOLIDAY, "Met")),
    Step.APPROVE: ("approve", lambda *step: approving.approve(*step, "Why")),
    Step.SEND_BACK: ("send_back", lambda *step: approving.send_back(*step, "Why")),
    Step.ASK_EXCEPTION: ("exception", lambda *step: approving.request_exception(*step, date(2026, 3, 21), "Why")),
    Step.CONSENT: ("consent", lambda *step: approving.consent_to_exception(*step, HOLIDAY)),
    Step.PUBLISH: ("publish", lambda user, proposal, seen: publishing.publish(user, {proposal: seen})),
    Step.CANCEL_RELEASE: ("cancel_release", publishing.cancel_release),
    Step.WITHDRAW: ("withdraw", lambda *step: starting.withdraw(*step, "Why")),
    Step.CONFIRM_WITHDRAWAL: ("confirm_withdrawal", starting.confirm_withdrawal),
    Step.KEEP: ("keep", starting.keep),
    Step.REOPEN: ("reopen", lambda *step: starting.reopen(*step, "Why")),
    Step.CORRECT: ("correct", lambda user, proposal, _: starting.open_correction(user, proposal, "Why")),
}


def is_accepted(step, user, proposal):
    """Whether the service takes the step. Whatever it does is rolled back."""
    with transaction.atomic():
        try:
            STEPS[step][1](user, Proposal.objects.get(pk=proposal.pk), proposal.revision_number)
        except Refusal:
            return False
        finally:
            transaction.set_rollback(True)
    return True


def buttons(client, user, proposal):
    """The steps to which the proposal's page, or its Notice tab, has a link or a form."""
    client.force_login(user)
    pages = "".join(client.get(address_of(route, proposal)).text for route in ("detail", "announcements:preview"))
    addresses = set(re.findall(r'(?:href|action)="([^"?#]+)', pages))
    return {step for step, (route, _) in STEPS.items() if address_of(route, proposal) in addresses}


def address_of(route, proposal):
    return reverse(route if ":" in route else f"committee:{route}", args=[proposal.pk])


@pytest.fixture
def removal(office):
    office.learn("nikkei225", designations=[{"code": code(1), "designation": "alert", "designated_on": "2026-03-05"}])
    return office.choose(office.event("nikkei225"), MOVE.option, **MOVE.values)


def life_of(proposal, office, travel):
    """Takes the proposal through every row of the table, and yields the roles that it then waits for."""
    question = asking.ask(office.member, proposal, "When?")
    asking.answer(office.staff, question, "Soon")
    for state, awaited in [(State.DUE, {"staff"}), (State.BLOCKED, {"staff"}), (State.WATCHING, set())]:
        move(proposal, state, verbatim("A price is missing") if state == State.BLOCKED else None)
        yield awaited
    move(proposal, State.WITHDRAWN)
    yield set()
    proposal.has_lapsed = True
    proposal.save()
    yield set()
    proposal.has_lapsed = False
    move(proposal, State.CALCULATED)
    yield {"staff"}
    office.check(proposal)
    yield {"committee"}
    question = asking.ask(office.member, proposal, "Which?")
    yield {"committee", "staff"}
    asking.answer(office.staff, question, "This")
    advising.record_opinion(office.member, proposal, proposal.revision_number, "support")
    yield {"approver"}
    approving.approve(office.approver, proposal, proposal.revision_number)
    approving.request_exception(office.staff, proposal, proposal.revision_number, HOLIDAY, "Why")
    yield {"staff", "approver"}
    travel("2026-03-23T09:00")
    yield {"staff"}
    travel("2026-03-05T10:00")
    approving.consent_to_exception(office.approver, proposal, proposal.revision_number, HOLIDAY)
    seen = {proposal: proposal.revision_number}
    publishing.schedule_release(office.staff, seen, datetime(2026, 3, 5, 16, tzinfo=TOKYO))
    yield set()
    publishing.publish(office.staff, seen)
    yield set()
    for state in (State.EFFECTIVE, State.SUPERSEDED):
        move(proposal, state)
        yield set()


def test_every_state_has_a_row_and_every_step_a_rule_and_a_state():
    rows = [*STAGES.values(), workflow.SCHEDULED, workflow.LAPSED]

    assert set(STAGES) == set(State)
    assert set(RULES) == set(STEPS) == set(Step) == {step for step in Step for row in rows if row.allows(step)}
    assert len({row.wording.text for row in rows}) == len(rows)
    assert all(role in RULES[step].roles for row in rows for role, step in row.turns)
    assert {state for state, row in STAGES.items() if row.turns} == set(OPEN) - {State.WATCHING}


def test_buttons_and_to_do_lists_agree_with_the_services_in_every_state_for_every_role(
    client, cast, office, removal, travel
):
    rows = []
    for awaited in life_of(removal, office, travel):
        rows.append(workflow.stage_of(removal))
        for role, user in cast.items():
            accepted = {step for step in Step if is_accepted(step, user, removal)}
            assert buttons(client, user, removal) == accepted, (removal.state, role)
            assert (removal in agenda.waiting_for(user)) == (role in awaited), (removal.state, role)
            assert accepted or role not in awaited
        assert {user.username for user in agenda.people_awaited(removal)} == awaited

    assert all(row in rows for row in [*STAGES.values(), workflow.SCHEDULED, workflow.LAPSED])


def test_a_recusal_holds_on_a_correction_of_a_correction(office):
    other = User.objects.create(username="second member", email="second@example.com")
    other.set_roles(["committee"])
    recused, office.member = office.member, other
    office.learn("nikkei225", designations=[{"code": BANKS[0], "designation": "alert", "designated_on": "2026-03-05"}])
    proposal = office.event("nikkei225")
    advising.declare_conflict(recused, proposal, "I advise this bank")
    for day in ("2026-03-13", "2026-03-16"):
        proposal = starting.open_correction(office.staff, office.publish(proposal), "Later")
        office.choose(proposal, "move_date", date=day)

    office.check(proposal)

    assert agenda.people_awaited(proposal) == [other]
    assert not agenda.waiting_for(recused)
    assert not AwaitedPerson.objects.filter(user=recused).exists()
