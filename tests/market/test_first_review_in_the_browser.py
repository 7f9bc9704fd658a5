"""A new user's walk: from an empty site and the publishers' own files to a review."""

from datetime import datetime

import pytest
from playwright.sync_api import expect

from reviews.core.clock import TOKYO
from tests.support.browser import Visit, chromium
from tests.support.cases import SHARED, needs_shared
from tests.support.site import Site

pytestmark = [needs_shared, pytest.mark.processes]
PATIENCE = 120_000


def follow(page, *links):
    for name in links:
        page.get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    page.get_by_role("button", name=name).click()


def import_the_publishers_files(page):
    files = [SHARED / "files/data_j_20260228.xls", SHARED / "files/nikkei_225_price_adjustment_factor_jp.csv"]
    follow(page, "Upload files")
    page.get_by_label("Files").set_input_files([*files, *(SHARED / "cases/real-nikkei225/data").glob("prices.*")])
    press(page, "Upload and preview")
    page.get_by_label("capping ratio").fill("9983=0.8")
    page.get_by_role("group", name="data_j_20260228.xls").locator("[type=date]").fill("2026-01-05")
    press(page, "Preview with these answers")
    press(page, "Import these files")
    expect(page.get_by_role("listitem").filter(has_text="data_j_20260228.xls:").first).to_contain_text(
        "2026-01-05", timeout=PATIENCE
    )


def type_the_opening_and_the_alert(page):
    follow(page, "Index openings", "Enter an opening")
    page.get_by_label("Index", exact=True).select_option("nikkei225")
    page.get_by_label("Date").fill("2026-01-09")
    page.get_by_label("Divisor").fill("29.9")
    press(page, "Save")
    follow(page, "Designations", "Enter a designation")
    page.get_by_label("Code").fill("6594")
    page.get_by_label("Designation").select_option("alert")
    page.get_by_label("Designated on").fill("2025-10-28")
    press(page, "Save")
    expect(page.get_by_role("row").filter(has_text="6594")).to_contain_text("ニデック")


def test_the_real_files_lead_to_the_january_2026_review(tmp_path):
    with Site(tmp_path, demo_clock=datetime(2026, 3, 5, 9, tzinfo=TOKYO)) as site, chromium() as browser:
        site.add_accounts(staff=["staff"])
        site.start()
        visit = Visit(browser, site.url)
        page = visit.page
        page.set_default_timeout(PATIENCE)
        visit.sign_in("staff")
        import_the_publishers_files(page)
        type_the_opening_and_the_alert(page)

        follow(page, "Desk", "Start a proposal")
        page.locator("[name=review]").select_option(label=page.locator("option", has_text="2026-01-30").inner_text())
        press(page, "Calculate")
        addition = page.locator("tr", has=page.locator(".badge.add"), has_text="285A")
        expect(addition.locator("[data-label='Price adjustment factor']")).to_have_text("0.7", timeout=PATIENCE)
        expect(page.locator("main")).to_contain_text("Likely splits with no action on file")
        assert visit.problems == []
