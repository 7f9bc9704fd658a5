"""A meeting from its call to the approval, in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.exports.reading import pdf_pages
from tests.support.browser import LAPTOP, Visit, chromium
from tests.support.desk import CLIMBER, LAGGARD, TODAY
from tests.support.site import Site

pytestmark = pytest.mark.processes
expect.set_options(timeout=60_000)

MEMBERS = {f"member-{number}": ["committee"] for number in range(2, 6)}
A_REVIEW_AND_A_QUORUM_OF_THREE = """
from calculation.registry import INDICES
from reviews.core import clock
from reviews.core.models import User
from reviews.indices import editions
from tests.support.desk import Office, office_tables
cast = {user.username: user for user in User.objects.all()}
edition = editions.enter_edition(cast["administrator"], INDICES["nikkei225"], clock.today(), {"quorum": 3}, "Terms")
editions.approve_edition(cast["approver"], edition)
office = Office(cast)
office.load(**office_tables())
office.calculated_review()
"""


class Room(Visit):
    """One browser that the people at a meeting take turns at."""

    def become(self, name, address):
        self.context.clear_cookies()
        self.page.goto(f"/accounts/login/?next={address}")
        self.sign_in(name)

    def follow(self, name, *, exact=False):
        with self.page.expect_navigation():
            self.page.locator("main").get_by_role("link", name=name, exact=exact).first.click()

    def press(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("button", name=name, exact=True).click()

    def open_row(self, stock):
        self.page.locator("tr.change", has_text=stock).locator("summary").click()

    def expect(self, part, *words):
        for each in words:
            expect(self.page.locator(part)).to_contain_text(each)

    def download(self, name):
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name=name).click()
        return [" ".join(page.split()) for page in pdf_pages(download.value.path().read_bytes())]


@pytest.fixture
def room(tmp_path):
    with Site(tmp_path, demo_clock=TODAY, INDEXDESK_SWEEP_SECONDS="5") as site, chromium() as browser:
        site.add_accounts(**{role: [role] for role in ("staff", "approver", "committee", "administrator")}, **MEMBERS)
        site.python(A_REVIEW_AND_A_QUORUM_OF_THREE)
        site.start()
        room = Room(browser, site.url, viewport=LAPTOP)
        room.page.set_default_timeout(90_000)
        yield room


def test_a_meeting_is_held_with_a_question_a_recusal_an_objection_and_a_quorum(room):
    page, meeting, review = room.page, "/meetings/1/", "/proposals/1/"
    room.become("staff", "/meetings/")
    room.follow("Call a meeting")
    page.get_by_label("Chair").select_option(label="committee")
    page.get_by_label("Nikkei 225: Periodic review").check()
    room.press("Call the meeting")

    room.become("committee", "/")
    room.follow("Read the pack for the meeting")
    assert f"Addition: {CLIMBER} Company 10" in room.download("Meeting pack")[0]
    room.follow("Periodic review")
    room.open_row(CLIMBER)
    room.follow("Ask about this change")
    page.get_by_label("Question", exact=True).fill("Is it liquid enough for its weight?")
    room.press("Send the question")

    room.become("staff", review)
    room.follow("Answer", exact=True)
    page.get_by_label("Answer", exact=True).fill("It ranks tenth of all")
    room.press("Record the answer")
    room.expect("#state", "To check")
    ticks = page.locator("form[action$='/check/'] button:visible")
    for left in reversed(range(ticks.count())):
        ticks.first.click()
        expect(ticks).to_have_count(left)
    room.expect("#state", "With the committee")

    room.become("member-2", meeting)
    room.follow("Declare a conflict")
    page.get_by_label("Your interest").fill("I advise Company 10")
    room.press("Declare and step aside")
    expect(page.locator("#agenda .actions a")).to_have_count(0)

    room.become("member-3", review)
    room.open_row(LAGGARD)
    room.follow("Object to this change")
    page.get_by_label("Reason").fill("It is only ten places out")
    room.press("Record objection")

    for member, standing in [("member-4", "No quorum: 2 answered"), ("committee", "Quorum met: 3 answered")]:
        room.become(member, meeting)
        room.follow("Give your opinion")
        page.get_by_label("Support").check()
        room.press("Record opinion")
        room.expect("#agenda", standing, "It ranks tenth of all")
    assert room.accessibility_faults() == []

    room.follow("Record attendance")
    for person in ("member-2", "member-3", "staff"):
        page.get_by_label(person).first.check()
    room.press("Record attendance")
    room.follow("Draft the minutes")
    page.get_by_label("Discussion").fill("The rule leaves no room to keep it")
    room.press("Record the minutes")
    record = ("Absent: member-4, member-5", "It ranks tenth", "I advise Company 10", "only ten places out", "no room")
    room.expect("#minutes", *record)
    printed = " ".join(room.download("Minutes (PDF)"))
    assert all(words in printed for words in record)

    room.become("approver", review)
    room.expect("#next-step", "Support 2 · Objection 1 · Abstention 0 · Recused 1", LAGGARD, "only ten places out")
    page.get_by_role("button", name="Approve", exact=True).click()
    room.expect("#next-step", "Answer the objection")
    page.get_by_label("Comment").fill("The cut-off is not ours to move")
    room.press("Approve")
    room.expect("#state", "Approved")
    assert room.problems == []
