"""Whole walks in Chromium, against a real worker."""

import csv
from datetime import date

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.support.browser import Visit, chromium
from tests.support.cases import SHARED, needs_shared
from tests.support.desk import BANKS, CLIMBER, LAGGARD, TODAY, code, office_tables
from tests.support.site import Site, wait_until

pytestmark = pytest.mark.processes
expect.set_options(timeout=60_000)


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
        walk = Walk(browser, site.url)
        walk.page.set_default_timeout(90_000)
        yield walk


@pytest.fixture
def office_files(tmp_path):
    for name, rows in office_tables().items():
        pd.DataFrame(rows).to_csv(tmp_path / f"{name}.csv", index=False)
    return list(tmp_path.glob("*.csv"))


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


def test_a_designation_leads_to_a_correctly_dated_notice_in_each_index(walk, office_files):
    """No one stock is both a TOPIX bank and outside the financial sectors, so it takes two to touch all four."""
    walk.upload(office_files)
    for stock in (BANKS[0], code(301)):
        walk.page.goto(f"/data/designations/new/?code={stock}")
        walk.page.select_option("[name=designation]", "alert")
        walk.page.fill("[name=designated_on]", str(TODAY.date()))
        walk.press("Save")
    walk.open_link("/events/", "On alert", count=2)

    effective = {"nikkei225": 12, "bank-top10": 12, "banks-high-dividend": 11, "ex-financials": 11}
    for index, day in effective.items():
        proposal = walk.open_link(f"/proposals/?index={index}&kind=event", "")
        expect(walk.page.locator(".page-header .urgent")).to_be_visible()
        walk.check_everything()
        if "With the committee" in walk.page.inner_text("#state"):
            walk.decide(proposal)
        else:
            walk.become("approver", proposal)
            walk.press("Approve")
        walk.publish(proposal)
        walk.page.get_by_role("link", name="Read the notice").click()
        expect(walk.page.locator("main")).to_contain_text(str(date(2026, 3, day)))

    walk.page.goto("/events/")
    walk.page.get_by_role("row", name=BANKS[0]).get_by_role("link", name="On alert").click()
    for index in ("nikkei225", "bank-top10", "banks-high-dividend"):
        expect(walk.page.locator(f"#{index}")).to_contain_text(f"2026-03-{effective[index]}")
    assert walk.problems == walk.accessibility_faults() == []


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
