from dataclasses import replace

import pytest
from django.db import IntegrityError, transaction

from calculation.messages import Refusal, verbatim
from calculation.outcome import Caution
from reviews.committee.checklist import change_item, items_of, unchanged_items, unchecked_items
from reviews.committee.models import Check, CheckUndoing
from reviews.committee.services import approving, checking
from reviews.core.models import User
from reviews.operations.verification.sign_off import approval_faults
from tests.support.desk import CLIMBER


def item_about(code, proposal):
    return next(change_item(change) for change in proposal.revision.outcome.changes if change.code == code)


def test_a_check_can_be_undone_and_made_again_with_a_note_and_the_log_agrees(office, review):
    item = item_about(CLIMBER, review)
    for _ in range(2):
        checking.check(office.staff, review, 1, [item])
        checking.undo_check(office.staff, review, 1, item)
    assert unchecked_items(review.revision) == items_of(review.revision.outcome)

    checking.check(office.staff, review, 1, [item], " Agrees with the exchange’s close ")
    office.approve(review)

    assert review.revision.checks.in_force().get(item=item).note == "Agrees with the exchange’s close"
    assert list(approval_faults(review)) == []
    CheckUndoing.objects.create(undone=review.revision.checks.in_force().get(item=item))
    assert "not those in the log" in str(next(approval_faults(review)))
    for model in (CheckUndoing, Check):
        with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
            model.objects.update(id=0)


def test_undoing_a_check_cancels_the_approval_and_keeps_the_opinions(office, review):
    office.approve(review)

    checking.undo_check(office.staff, review, 1, item_about(CLIMBER, review))

    assert review.state == "calculated"
    assert office.check(review).state == "checked"


def test_nobody_undoes_another_s_check_or_becomes_free_to_approve_by_undoing_their_own(office, review):
    colleague = User.objects.create(username="colleague")
    colleague.set_roles(["staff", "approver"])
    item = item_about(CLIMBER, review)
    checking.check(colleague, review, 1, [item])
    with pytest.raises(Refusal, match="of your own"):
        checking.undo_check(office.staff, review, 1, item)

    checking.undo_check(colleague, review, 1, item)

    with pytest.raises(Refusal, match="You checked"):
        approving.approve(colleague, office.make_ready(review), 1)


def test_only_an_item_that_means_the_same_can_keep_its_check(office, review):
    def warning(key, text, *codes):
        return Caution(key, verbatim(text), codes)

    before = review.revision.outcome
    after = office.choose(review, "halve", CLIMBER).revision.outcome
    old = (warning("fewer", "", "1", "2"), warning("more", "", "1"), warning("same", "x"), warning("other", "x"))
    new = (warning("fewer", "", "1"), warning("more", "", "1", "2"), warning("same", "x"), warning("other", "y"))

    unchanged = unchanged_items(replace(before, cautions=old), replace(after, cautions=new))

    others = {change_item(change) for change in after.changes if change.code != CLIMBER}
    assert unchanged == {*others, "warning:fewer", "warning:same"}
