"""One scheduled release never takes another down with it."""

from datetime import timedelta

import pytest
from django.db import OperationalError

from reviews.announcements.models import Notice
from reviews.committee import agenda, releasing
from reviews.committee.services import publishing
from reviews.committee.signals import proposals_published
from reviews.core import clock
from tests.support.desk import code


def schedule_all(office, time_machine, *proposals):
    moment = clock.now() + timedelta(hours=1)
    for proposal in proposals:
        publishing.schedule_release(office.staff, {office.approve(proposal): proposal.revision_number}, moment)
    time_machine.shift(timedelta(hours=1))


def delisting(office, index):
    office.learn(index, designations=[{"code": code(300), "designation": "delisting", "designated_on": clock.today()}])
    return office.event(index)


@pytest.fixture
def failing():
    """An error to raise in the middle of publishing, by index."""
    errors = {}

    def fail(proposals, **_):
        if error := errors.get(proposals[0].index):
            raise error

    proposals_published.connect(fail)
    yield errors
    proposals_published.disconnect(fail)


def test_a_release_that_meets_a_bug_returns_to_staff_and_the_others_go_out(office, review, failing, time_machine):
    removal = delisting(office, "ex-financials")
    schedule_all(office, time_machine, removal, review)
    failing["ex-financials"] = KeyError()

    assert releasing.release_due()

    removal.refresh_from_db()
    assert [notice.index for notice in Notice.objects.all()] == ["nikkei225"]
    assert (removal.state, removal.release_at, removal.decision) == ("approved", None, None)
    assert "failed unexpectedly" in str(removal.obstacle)
    assert agenda.people_awaited(removal) == [office.staff]


def test_a_release_that_meets_an_outage_keeps_its_time(office, review, failing, time_machine):
    schedule_all(office, time_machine, review)
    failing["nikkei225"] = OperationalError()

    with pytest.raises(OperationalError):
        releasing.release_due()
    failing.clear()

    assert releasing.release_due()
    assert Notice.objects.count() == 1
