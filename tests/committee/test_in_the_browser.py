"""Whole walks in Chromium, against a real worker."""

import csv

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.support.browser import LAPTOP, PHONE, Visit, chromium
from tests.support.cases import SHARED, needs_shared
from tests.support.desk import BANKS, CLIMBER, LAGGARD, TODAY, code, office_tables
from tests.support.site import Site, wait_until

pytestmark = pytest.mark.processes
expect.set_options(timeout=60_000)

ALERT = {"designation": "alert", "designated_on": TODAY.date()}
COUNT_CLICKS = """{
const count = () => (localStorage.clicks = Number(localStorage.clicks ?? 0) + 1);
addEventListener("pointerup", ({ target }) => target.closest(".demo-bar") || count(), true);
const ask = confirm.bind(window);
confirm = (question) => count() && ask(question);
}"""

TABLES_CUT_OFF = """[...document.querySelectorAll(".table-wrap")]
    .filter((wrap) => wrap.scrollWidth > wrap.clientWidth).map((wrap) => wrap.innerText.slice(0, 60))"""


class Walk(Visit):
    """One browser in an empty demo, changing roles through the demo's bar."""

    def become(self, role, address="/"):
        if self.page.url == "about:blank":
            self.page.goto("/announcements/")
        with self.page.expect_navigation():
            self.page.click(f".demo-roles [value={role}]")
        return self.page.goto(address)

    def press(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("button", name=name, exact=True).click()

    def expect_state(self, words):
        expect(self.page.locator("#state")).to_contain_text(words)

    def upload(self, paths):
        self.become("staff", "/data/")
        self.page.set_input_files("input[type=file]", paths)
        self.press("Upload and preview")
        expect(self.page.get_by_role("button", name="Import these files")).to_be_visible()
        self.press("Import these files")
        expect(self.page.get_by_role("link", name="Upload more files")).to_be_visible()

    def open_link(self, address, name, count=1):
        """The worker opens proposals in its own time."""
        links = self.page.locator("main table").get_by_role("link", name=name)

        def listed():
            self.page.wait_for_timeout(400)
            return self.page.goto(address) and links.count() == count

        wait_until(listed, 90)
        links.first.click()
        return self.page.url

    def calculate_the_review(self):
        proposal = self.open_link("/proposals/?index=nikkei225&kind=review", "Periodic review")
        self.press("Calculate")
        self.expect_state("To check")
        return proposal

    def open_working(self, stock):
        row = self.page.locator("tr.change", has=self.page.locator(".code", has_text=stock))
        row.locator("summary").click()
        working = row.locator("+ tr")
        expect(working.locator("[aria-live]")).not_to_be_empty()
        return working

    def check_everything(self):
        buttons = self.page.locator("form[action$='/check/'] button:visible")
        for left in reversed(range(buttons.count())):
            buttons.first.click()
            expect(buttons).to_have_count(left)
        expect(self.page.locator("#state")).not_to_contain_text("To check")

    def decide(self, proposal):
        self.become("committee", proposal)
        self.page.get_by_label("Support").check()
        self.press("Record opinion")
        self.become("approver", proposal)
        self.press("Approve")
        self.expect_state("Approved")

    def publish(self, proposal):
        self.become("staff", proposal)
        self.page.get_by_label("Now", exact=True).check()
        self.page.get_by_label("Publish even during trading hours").check()
        self.press("Publish")
        self.expect_state("Published")

    def count_clicks(self):
        self.page.evaluate("localStorage.clicks = 0")

    @property
    def clicks(self):
        return int(self.page.evaluate("localStorage.clicks"))

    def open_together(self, role):
        self.become(role)
        self.page.get_by_role("link", name="Open together").click()
        return self

    def wait_for_the_notices(self, moment, count):
        """On an event's page, until the scheduler has published its proposals."""
        self.site.set_clock(moment)
        self.become("staff", self.page.url)
        links = self.page.get_by_role("link", name="Read the notice")
        wait_until(lambda: self.page.reload() and links.count() == count, 90)

    def download_the_notice(self):
        self.become("analyst", "/announcements/")
        self.page.locator("main").get_by_role("link", name="Periodic review").click()
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name="CSV", exact=True).click()
        rows = csv.DictReader(download.value.path().read_text("utf-8-sig").splitlines())
        return {(row["change"], row["code"], row["factor"], row["capping_ratio"]) for row in rows}


@pytest.fixture
def walk(tmp_path):
    with Site(tmp_path, demo_clock=TODAY, INDEXDESK_SWEEP_SECONDS="2") as site, chromium() as browser:
        site.run("demo", "--empty", "--today", TODAY.date(), "--no-serve")
        site.start("demo")
        walk = Walk(browser, site.url, viewport=LAPTOP)
        walk.site = site
        walk.context.add_init_script(COUNT_CLICKS)
        walk.page.set_default_timeout(90_000)
        yield walk


def as_files(tables, folder):
    for name, rows in tables.items():
        pd.DataFrame(rows).to_csv(folder / f"{name}.csv", index=False)
    return [folder / f"{name}.csv" for name in tables]


@pytest.fixture
def office_files(tmp_path):
    return as_files(office_tables(), tmp_path)


def test_a_review_goes_from_upload_to_a_downloaded_notice(walk, office_files):
    walk.upload(office_files)
    proposal = walk.calculate_the_review()
    walk.open_working(CLIMBER).get_by_role("link", name="Halve").click()
    walk.page.get_by_label("Reason").fill("Thin trading for its weight")
    walk.press("Apply and recalculate")
    assert walk.accessibility_faults() == []
    walk.check_everything()
    walk.decide(proposal)
    assert walk.problems == []

    assert walk.become("analyst", proposal).status == 403
    walk.page.goto("/announcements/")
    expect(walk.page.locator("main")).to_contain_text("No notices yet")
    walk.publish(proposal)

    assert walk.download_the_notice() == {("add", CLIMBER, "0.4", ""), ("delete", LAGGARD, "", "")}
    for role in ("auditor", "administrator"):
        walk.become(role, proposal)
        for step in ("Thin trading", "Supported the revision", "Approved revision 2", "Published"):
            expect(walk.page.locator("#log")).to_contain_text(step)
        expect(walk.page.locator("#next-step button")).to_have_count(0)


def test_a_reviews_first_screen_holds_six_changes_and_the_next_action_on_a_laptop(walk, tmp_path):
    """Under the demo's bar and a deadline's banner, with the longest kind of reason among them."""
    tables = office_tables() | {"designations": [ALERT | {"code": code(301)}]}
    laggards = {code(224): code(461), code(225): code(462)}
    for row in tables["constituents"]:
        row["code"] = laggards.get(row["code"], row["code"])
    walk.upload(as_files(tables, tmp_path))
    walk.open_link("/events/", "On alert")
    proposal = walk.calculate_the_review()

    def expect_on_the_first_screen(action):
        for language in ("ja", "en"):
            with walk.page.expect_navigation():
                walk.page.click(f"[data-language][lang={language}]")
            parts = (".demo-bar", ".alerts.urgent", "#changes tr.change >> nth=5", "#next-step .standing", action)
            for part in parts:
                box = walk.page.locator(part).first.bounding_box()
                assert 0 <= box["y"] <= LAPTOP["height"] - box["height"], (part, language)
            assert not walk.overflows()
            assert walk.page.evaluate(TABLES_CUT_OFF) == [], language

    expect_on_the_first_screen("#changes .tick button")
    walk.check_everything()
    walk.become("committee", proposal)
    expect_on_the_first_screen("#next-step button.primary")
    walk.page.get_by_label("Support").check()
    walk.press("Record opinion")
    walk.become("approver", proposal)
    expect_on_the_first_screen("#next-step button.primary")
    walk.page.get_by_label("Comment").fill("I have read the ranking, the sector balance and the notice. " * 3)
    walk.press("Approve")
    walk.page.evaluate("scrollTo(0, 0)")
    expect(walk.page.get_by_role("button", name="Publish", exact=True)).to_be_in_viewport(ratio=1)
    walk.become("staff", proposal)
    expect_on_the_first_screen("#next-step button.primary")

    walk.page.set_viewport_size(PHONE)
    walk.page.goto(f"{proposal}charts/")
    expect(walk.page.locator("[data-state=drawn]")).to_have_count(3)
    expect(walk.page.locator(".annotation")).to_have_count(0)


def test_a_designation_in_three_indices_and_the_splits_of_one_date_each_take_at_most_eight_clicks(walk, tmp_path):
    """From each role's desk to the notices, with every click and confirmation counted but those that sign in."""
    walk.upload(as_files(office_tables() | {"designations": [ALERT | {"code": BANKS[0]}]}, tmp_path))
    walk.open_link("/proposals/?kind=event", "on alert", count=3)

    walk.count_clicks()
    walk.open_together("staff").press("Check all")
    walk.open_together("committee").press("Support")
    walk.open_together("approver")
    expect(walk.page.locator("#notices article")).to_have_count(3 * 2)
    assert walk.accessibility_faults() == []
    walk.press("Approve all")
    walk.press("Publish all")
    assert walk.clicks == 8

    walk.wait_for_the_notices(TODAY.replace(hour=16), count=3)
    for index, day in {"nikkei225": 12, "bank-top10": 12, "banks-high-dividend": 11}.items():
        expect(walk.page.locator(f"#{index}")).to_contain_text(f"Effective 2026-03-{day}")
    walk.page.get_by_role("link", name="Read the notice").first.click()
    for other in ("Nikkei Bank Stock Top 10", "TOPIX Banks High Dividend"):
        expect(walk.page.locator("main").get_by_role("link", name=f"{other}: Deletion")).to_be_visible()

    splits = [{"code": code(rank), "action": "split", "date": "2026-03-30", "ratio": 2} for rank in (1, 3, 4)]
    walk.upload(as_files({"actions": splits}, tmp_path))
    walk.open_link("/proposals/?kind=event", "Split of", count=3)

    walk.count_clicks()
    walk.open_together("staff").press("Check all")
    walk.open_together("approver").press("Approve all")
    walk.press("Publish all")
    assert walk.clicks == 6

    walk.wait_for_the_notices(TODAY.replace(day=6, hour=16), count=3)
    walk.page.get_by_role("link", name="Read the notice").first.click()
    for split in splits:
        expect(walk.page.locator("main")).to_contain_text(split["code"])
    assert walk.problems == []


@needs_shared
def test_the_real_data_of_january_2026_gives_the_review_that_nikkei_published(walk, tmp_path):
    data = SHARED / "cases" / "real-nikkei225" / "data"
    history = pd.read_csv(data / "history.csv", dtype=str)
    history[history["date"] <= "2026-01-30"].to_csv(tmp_path / "history.csv", index=False)
    walk.upload([tmp_path / "history.csv", *(path for path in data.iterdir() if path.name != "history.csv")])
    proposal = walk.calculate_the_review()

    third_swap = walk.page.locator("#changes tr", has=walk.page.locator(".add"), has_text="optional").last
    walk.open_working(third_swap.locator(".code").inner_text()).get_by_role("link", name="Drop").click()
    walk.page.get_by_label("Reason").fill("The sectors are close enough to balance")
    walk.press("Apply and recalculate")
    walk.check_everything()
    walk.decide(proposal)
    walk.publish(proposal)

    assert walk.download_the_notice() == {
        ("add", "285A", "0.7", ""),
        ("add", "7532", "1.0", ""),
        ("delete", "6674", "", ""),
        ("delete", "6952", "", ""),
        ("factor", "6857", "8.0", "0.9"),
    }
