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

in_both_languages = pytest.mark.parametrize("language", ["en", "ja"])

LIVE_REVIEW = re.compile(r"(Periodic review effective |定期見直し.)2026-10-01")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("tours"), INDEXDESK_SWEEP_SECONDS="2") as site:
        yield site


@pytest.fixture(scope="module")
def browser(site):
    with chromium() as browser:
        site.run("demo", "--small", "--no-serve")
        site.add_accounts(**{f"touring-{role}": [role] for role in Role.values})
        site.start("demo")
        yield browser


@pytest.fixture
def tour_as(site, browser):
    yield lambda role, language="en": Tour(browser, site.url, language, f"touring-{role}")
    for context in browser.contexts:
        context.close()


@in_both_languages
def test_staff_go_from_their_desk_to_a_review_its_events_and_the_data(tour_as, language):
    tour = tour_as("staff", language)
    tour.open_row(LIVE_REVIEW)
    tour.page.locator("#changes tr.change:has(+ tr .actions a) summary").first.click()
    tour.click(tour.page.locator("#changes .actions a").first)
    tour.follow("/proposals/")
    tour.narrow_down("index", "bank-top10")
    tour.lose_the_session_while_filtering("index", "bank-top10")
    tour.follow("/events/", "-designated-alert-2026-09-09/")
    expect(tour.page.locator("#nikkei225, #bank-top10, #banks-high-dividend, #ex-financials")).to_have_count(4)
    tour.follow("/data/", "/data/designations/", "/data/designations/new/", "/data/health/")


@in_both_languages
def test_an_approver_reads_what_waits_and_its_effect_on_the_index(tour_as, language):
    tour = tour_as("approver", language)
    tour.click(tour.page.locator("#waiting").get_by_role("link").first)
    expect(tour.page.locator("form[action$='/approve/']")).to_be_visible()
    tour.follow("/pro-forma/", "/trade/", "/record/", "/proposals/")
    tour.narrow_down("state", "checked")
    tour.lose_the_session_while_filtering("state", "checked")


@in_both_languages
def test_a_committee_member_studies_the_ranking_and_tries_a_scenario(tour_as, language):
    tour = tour_as("committee", language)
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
    exclusion.get_by_role("combobox").fill(newcomer)
    tour.click(exclusion.get_by_role("button"))
    expect(page.locator("main table").first).to_contain_text(newcomer)
    page.go_back()

    tour.follow("/charts/")
    tour.click_in_chart(page.locator(".chart .scatterlayer .trace").last.locator(".point").first)
    assert "/stocks/" in page.url
    tour.follow("/watch/")


@in_both_languages
def test_an_analyst_finds_a_notice_and_takes_its_files(tour_as, language):
    tour = tour_as("analyst", language)
    tour.follow("/announcements/")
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


@in_both_languages
def test_an_auditor_searches_the_log_and_takes_the_evidence(tour_as, language):
    tour = tour_as("auditor", language)
    tour.follow("/audit/")
    tour.narrow_down("q", "2026-001")
    tour.lose_the_session_while_filtering("q", "2026-001")
    tour.follow("/audit/evidence/")
    assert zipfile.ZipFile(io.BytesIO(tour.download(".zip"))).testzip() is None


@in_both_languages
def test_an_administrator_looks_after_people_processes_and_rules(tour_as, language):
    tour = tour_as("administrator", language)
    tour.follow("/status/", "/users/", "/users/add/", "/indices/", "/rules/")
    tour.click(tour.page.locator("a[href*='/rules/editions/new/']").first)
    tour.follow("/proposals/")
    tour.narrow_down("kind", "review")
    tour.lose_the_session_while_filtering("kind", "review")


def test_an_index_page_follows_the_feed_by_itself(tour_as):
    staff = tour_as("staff")
    staff.follow("/accounts/profile/", "/accounts/tokens/")
    staff.page.fill("[name=name]", "Price feed")
    staff.page.select_option("[name=scope]", "ticks")
    staff.click(staff.page.get_by_role("button", name="Issue the token"))
    header, token = staff.page.inner_text("main pre").split(": ")
    staff.follow("/indices/", "/indices/nikkei225/")
    heaviest = staff.page.locator("section", has_text="Largest weights").locator(".code").first.inner_text()
    expect(staff.page.locator("#live-level")).to_have_count(0)

    tick = {"time": "2026-09-10T09:00:03", "code": heaviest, "price": "30000", "kind": "trade"}
    assert staff.context.request.post("/feed/ticks/", data=[tick], headers={header: token}).ok

    expect(staff.page.locator("#live-level")).to_be_visible()
    staff.inspect()


def test_a_back_test_runs_as_a_job_and_draws_its_series(tour_as):
    member = tour_as("committee")
    member.follow("/rankings/", "/backtests/")
    member.page.select_option("[name=index]", "bank-top10")
    member.page.get_by_role("button", name="Run the back-test").click()

    expect(member.page.locator(".chart")).to_be_visible()
    member.inspect()
    assert member.download("changes.csv").decode("utf-8-sig").startswith("date,code,change,")
