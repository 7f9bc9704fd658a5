"""What a ranking's first screen holds, measured in Chromium."""

import pytest

from tests.support.browser import PHONE, Visit, chromium
from tests.support.desk import TODAY
from tests.support.site import Site

pytestmark = pytest.mark.processes

LAPTOP = {"width": 1366, "height": 768}
# A review, a scenario on it and later prices. The demo's bar, an urgent deadline and four held closes take up room.
SET_UP = """
from calculation.messages import verbatim
from calculation.reviewing.supposing import Assumption, Subject
from reviews.core import jobs
from reviews.core.models import User
from reviews.research import scenarios
from tests.support.desk import Office, code, office_tables, price_row

office = Office({user.username: user for user in User.objects.all()})
office.load(**office_tables())
office.load(prices=[price_row("2026-03-04", rank) for rank in range(1, 471)])
review = office.calculated_review()
scenarios.start(office.member, review.revision, Assumption(Subject.PRICE, code(1), {"value": "900"}, verbatim("Price")))
office.learn("nikkei225", designations=[{"code": code(200), "designation": "alert", "designated_on": "2026-03-02"}])
jobs.run_queued()
print(review.pk)
"""
# The outcome of each stock whose whole row is on the screen.
OUTCOMES_IN_SIGHT = """[...document.querySelectorAll(".ranking td.verdict")].filter((cell) => {
    const box = cell.getBoundingClientRect();
    return box.width > 0 && box.bottom <= innerHeight && box.right <= innerWidth;
}).map((cell) => cell.innerText)"""
TABLES_CUT_OFF = (
    """[...document.querySelectorAll(".table-wrap")].filter((wrap) => wrap.scrollWidth > wrap.clientWidth).length"""
)


def test_a_ranking_opens_with_twelve_rows_on_a_laptop_and_with_rows_and_their_outcomes_on_a_phone(tmp_path):
    with Site(tmp_path, demo_clock=TODAY, INDEXDESK_SWEEP_SECONDS="2") as site, chromium() as browser:
        site.add_accounts()
        review = f"/proposals/{site.python(SET_UP)}/"
        site.start()
        for language in ("en", "ja"):
            visit = Visit(browser, site.url, language=language, viewport=LAPTOP)
            page = visit.page
            page.set_default_timeout(90_000)
            visit.sign_in("committee")
            rankings = (f"{review}ranking/", f"{review}sectors/?sector=Technology", "/scenarios/1/ranking/")
            for address in (*rankings, "/watch/nikkei225/", "/watch/bank-top10/"):
                page.set_viewport_size(LAPTOP)
                page.goto(address)
                assert page.locator(".alerts").count() == 2
                assert len(page.evaluate(OUTCOMES_IN_SIGHT)) >= 12, (language, address)
                assert page.evaluate(TABLES_CUT_OFF) == 0, (language, address)

                page.set_viewport_size(PHONE)
                outcomes = page.evaluate(OUTCOMES_IN_SIGHT)
                assert len(outcomes) >= 3, (language, address)
                assert all(outcomes)
                assert not visit.overflows()
            assert visit.problems == []
