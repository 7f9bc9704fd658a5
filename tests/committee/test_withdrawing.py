"""No one person withdraws a change that the guidebook requires."""

import pytest
from django.urls import reverse

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.committee import agenda
from reviews.committee.services import starting
from reviews.core.models import User
from reviews.core.roles import Role
from tests.support.desk import BANKS


@pytest.fixture
def removal(office):
    office.learn("bank-top10", designations=[{"code": BANKS[0], "designation": "alert", "designated_on": "2026-03-05"}])
    return office.event("bank-top10")


def test_withdrawing_is_a_request_that_a_colleague_confirms(office, removal):
    colleague = User.objects.create(username="colleague", email="colleague@example.com")
    colleague.set_roles([Role.STAFF])
    starting.withdraw(office.staff, removal, 1, "The alert is about to be lifted")
    with pytest.raises(Refusal, match="another member of staff or an approver must confirm"):
        starting.withdraw(office.staff, removal, 1, "Really")
    with pytest.raises(Refusal, match="does not have the role"):
        starting.confirm_withdrawal(office.member, removal, 1)
    assert removal.is_open
    assert {colleague, office.approver} <= set(agenda.people_awaited(removal))

    starting.withdraw(colleague, removal, 1, "Agreed")
    assert (removal.state, removal.withdrawal_asked_by) == ("withdrawn", None)


def test_an_approver_confirms_or_keeps_it_on_the_page(office, removal, client):
    def press(user, route, **fields):
        client.force_login(user)
        return client.post(
            reverse(f"committee:{route}", args=[removal.pk]), {"revision": 1, **fields}, follow=True
        ).text

    confirm = reverse("committee:confirm_withdrawal", args=[removal.pk])
    page = press(office.staff, "withdraw", reason="<b>Lifted</b>")
    assert "<q>&lt;b&gt;Lifted&lt;/b&gt;</q>" in page
    assert confirm not in page
    assert "asked to withdraw this proposal" not in press(office.approver, "keep")
    assert "Nobody has asked" in press(office.approver, "confirm_withdrawal")

    press(office.staff, "withdraw", reason="Lifted after all")
    client.force_login(office.approver)
    assert confirm in client.get(removal.get_absolute_url()).text
    press(office.approver, "confirm_withdrawal")
    removal.refresh_from_db()
    assert removal.state == "withdrawn"


def test_what_staff_started_themselves_they_withdraw_alone(office):
    proposal = starting.open_uncovered(office.staff, INDICES["bank-top10"], "Trading is suspended")
    starting.withdraw(office.staff, proposal, 1, "It has resumed")

    assert proposal.state == "withdrawn"
