import pytest

from reviews.committee.services import advising, approving, asking, publishing
from reviews.meetings import services as meetings
from tests.operations.banks import ANNOUNCED, BASE_DATE, bank_tables
from tests.support.desk import Office


@pytest.fixture
def banks(cast, time_machine):
    """An office with the Bank Top 10 alone, on a day on which its review may be announced."""
    time_machine.move_to(ANNOUNCED)
    office = Office(cast)
    office.load(**bank_tables())
    return office


@pytest.fixture
def embargoed(banks):
    return banks.calculated_review("bank-top10", BASE_DATE)


@pytest.fixture
def published(banks, embargoed):
    advising.attach_minutes(banks.member, embargoed, ANNOUNCED.date(), "異議なし", "../議事録.pdf", b"%PDF\x00\xff")
    advising.record_opinion(banks.member, banks.check(embargoed), 1, "abstention", " 棄権します ")
    asking.answer(banks.staff, asking.ask(banks.member, embargoed, "なぜですか"), "規則どおりです")
    meeting = meetings.call(banks.staff, ANNOUNCED.date(), banks.member, [embargoed])
    meetings.record_attendance(banks.staff, meeting, [banks.member, banks.staff])
    approving.approve(banks.approver, embargoed, 1)
    publishing.publish(banks.staff, {embargoed: 1})
    return embargoed


@pytest.fixture
def auditor(client, cast):
    client.force_login(cast["auditor"])
    return client
