"""Each role's tour of the small demo, in both languages."""

import io
import re
import zipfile

import pytest
from playwright.sync_api import expect

from reviews.core.roles import Role
from tests.support.browser import chromium
from tests.support.site import Site
from tests.tours.tour import Tour

pytestmark = pytest.mark.processes
expect.set_options(timeout=60_000)

LIVE_REVIEW = re.compile(r"(Periodic review effective |定期見直し.)2026-10-01")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("tours")) as site:
        yield site


@pytest.fixture(scope="module")
def browser(site):
    with chromium() as browser:
        site.run("demo", "--small", "--no-serve")
        site.add_accounts(**{f"touring-{role}": [role] for role in Role.values})
        site.start("demo")
        yield browser


@pytest.fixture(params=["en", "ja"])
def tour_as(request, site, browser):
    yield lambda role: Tour(browser, site.url, request.param, f"touring-{role}")
    for context in browser.contexts:
        context.close()


def test_staff_go_from_their_desk_to_a_review_its_events_and_the_data(tour_as):
    tour = tour_as("staff")
    tour.open_row(LIVE_REVIEW)
    tour.click(tour.page.locator("#changes .actions a").first)
    tour.follow("/proposals/")
    tour.narrow_down("index", "bank-top10")
    tour.lose_the_session_while_filtering("index", "bank-top10")
    tour.follow("/events/", "-designated-alert-2026-09-09/")
    expect(tour.page.locator("main .panel")).to_have_count(4)
    tour.follow("/data/", "/data/designations/", "/data/designations/new/", "/data/health/")


def test_an_approver_reads_what_waits_and_its_effect_on_the_index(tour_as):
    tour = tour_as("approver")
    tour.click(tour.page.locator("#waiting").get_by_role("link").first)
    expect(tour.page.locator("form[action$='/approve/']")).to_be_visible()
    tour.follow("/pro-forma/", "/trade/", "/record/", "/proposals/")
    tour.narrow_down("state", "checked")
    tour.lose_the_session_while_filtering("state", "checked")


def test_a_committee_member_studies_the_ranking_and_tries_a_scenario(tour_as):
    tour = tour_as("committee")
    page = tour.page
    tour.open_row(LIVE_REVIEW)
    assert tour.download("pack.pdf").startswith(b"%PDF")
    newcomer = page.locator("#changes .code").first.inner_text()
    tour.follow("/ranking/")
    full_width = "".join(chr(ord(character) + 0xFEE0) for character in newcomer.lower())
    assert newcomer in "".join(tour.narrow_down("q", full_width))
    tour.lose_the_session_while_filtering("q", newcomer)

    tour.follow("/what-if/")
    exclusion = page.locator("details", has=page.locator("[name^=option-exclude]"))
    exclusion.locator("summary").click()
    exclusion.get_by_role("textbox").fill(newcomer)
    tour.click(exclusion.get_by_role("button"))
    expect(page.locator("main table").first).to_contain_text(newcomer)
    page.go_back()

    tour.follow("/charts/")
    mark = page.locator(".chart .scatterlayer .trace").last.locator(".point").first
    mark.scroll_into_view_if_needed()
    with page.expect_navigation(url=re.compile("/stocks/")):
        mark.click(force=True, delay=50)
    tour.inspect()
    tour.follow("/watch/")


def test_an_analyst_finds_a_notice_and_takes_its_files(tour_as):
    tour = tour_as("analyst")
    tour.narrow_down("index", "bank-top10")
    tour.follow("/2026-001/")
    assert tour.download(f"-{tour.language}.csv").startswith("\N{BYTE ORDER MARK}".encode())
    tour.follow("/announcements/calendar/", "/announcements/files/")
    assert len(tour.download(".csv").splitlines()) == 1 + 225
    tour.follow("/indices/", "/indices/nikkei225/", "/ledger/")

    # What an analyst reads is public, so only their own pages ask them to sign in again.
    tour.expire_session()
    tour.follow("/accounts/profile/")
    tour.sign_in(tour.username)
    expect(tour.page).to_have_url(re.compile("/accounts/profile/$"))


def test_an_auditor_searches_the_log_and_takes_the_evidence(tour_as):
    tour = tour_as("auditor")
    tour.follow("/audit/")
    tour.narrow_down("q", "2026-001")
    tour.lose_the_session_while_filtering("q", "2026-001")
    tour.follow("/audit/evidence/")
    assert zipfile.ZipFile(io.BytesIO(tour.download(".zip"))).testzip() is None


def test_an_administrator_looks_after_people_processes_and_rules(tour_as):
    tour = tour_as("administrator")
    tour.follow("/status/", "/users/", "/users/add/", "/indices/", "/rules/")
    tour.click(tour.page.locator("a[href*='/rules/editions/new/']").first)
    tour.follow("/proposals/")
    tour.narrow_down("kind", "review")
    tour.lose_the_session_while_filtering("kind", "review")
