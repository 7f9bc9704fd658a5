"""A new user's walk: from an empty site and the publishers' own files to the notice of the real April 2026 review."""

from datetime import datetime

import pytest
from playwright.sync_api import expect

from reviews.core.clock import TOKYO
from tests.exports.reading import pdf_pages, wording_of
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
    follow(page, "Starting states", "Enter a starting state")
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


def fill_in_the_office_page(page):
    page.goto("/office/")
    for language, name, contact in [("English", "Index Office", "Index desk"), ("日本語", "指数室", "指数担当")]:
        texts = page.get_by_role("group", name=language)
        texts.get_by_label("Issuer’s name").fill(name)
        texts.get_by_label("Contact").fill(contact)
    press(page, "Save")
    expect(page.locator("main")).to_contain_text("Last changed by")


def check_everything(page):
    buttons = page.locator("form[action$='/check/'] button:visible")
    for left in reversed(range(buttons.count())):
        buttons.first.click()
        expect(buttons).to_have_count(left, timeout=PATIENCE)
    expect(page.locator("#state")).to_contain_text("With the committee", timeout=PATIENCE)


def write_the_covering_paragraph(page):
    follow(page, "Notice")
    page.get_by_label("English").fill("The divisor will be adjusted.")
    page.get_by_label("日本語").fill("除数を修正します。")
    press(page, "Save the paragraph")
    expect(page.locator("article[lang=ja]")).to_contain_text("除数を修正します。")


def visit_as(role, browser, site, address):
    visit = Visit(browser, site.url)
    visit.page.set_default_timeout(PATIENCE)
    visit.sign_in(role)
    visit.page.goto(address)
    return visit


def pdfs_linked_from(page):
    links = {language: page.locator(f"main a[href$='-{language}.pdf']").first for language in ("en", "ja")}
    return {language: page.request.get(link.get_attribute("href")).body() for language, link in links.items()}


def test_the_real_files_lead_to_the_approved_notice_of_the_april_2026_review(tmp_path):
    with Site(tmp_path, demo_clock=datetime(2026, 3, 5, 9, tzinfo=TOKYO)) as site, chromium() as browser:
        site.add_accounts(staff=["staff"], member=["committee"], approver=["approver"])
        site.start()
        visit = Visit(browser, site.url)
        page = visit.page
        page.set_default_timeout(PATIENCE)
        visit.sign_in("staff")
        import_the_publishers_files(page)
        type_the_opening_and_the_alert(page)
        fill_in_the_office_page(page)

        follow(page, "Desk", "Start a proposal")
        page.locator("[name=review]").select_option(label=page.locator("option", has_text="2026-01-30").inner_text())
        press(page, "Calculate")
        addition = page.locator("tr", has=page.locator(".badge.add"), has_text="285A")
        expect(addition.locator("[data-label='Price adjustment factor']")).to_have_text("0.7", timeout=PATIENCE)
        expect(page.locator("main")).to_contain_text("Likely splits with no action on file")
        proposal = page.url
        check_everything(page)
        write_the_covering_paragraph(page)

        member = visit_as("member", browser, site, proposal)
        member.page.get_by_label("Support").check()
        press(member.page, "Record opinion")
        expect(member.page.locator("#state")).to_contain_text("To approve", timeout=PATIENCE)

        approver = visit_as("approver", browser, site, proposal)
        follow(approver.page, "Notice")
        drafts = pdfs_linked_from(approver.page)
        assert approver.accessibility_faults() == []
        approver.page.get_by_role("button", name="Approve", exact=True).click()
        expect(approver.page.locator("#state")).to_contain_text("Approved", timeout=PATIENCE)

        page.goto(proposal)
        expect(page.get_by_label("Time of publication")).to_have_value("2026-03-05T16:00")
        page.get_by_label("Now", exact=True).check()
        press(page, "Publish")
        expect(page.locator("main")).to_contain_text("The market is open", timeout=PATIENCE)
        page.get_by_label("Publish even during trading hours").check()
        press(page, "Publish")
        expect(page.locator("#state")).to_contain_text("Published", timeout=PATIENCE)

        visitor = Visit(browser, site.url)
        visitor.page.goto("/announcements/")
        follow(visitor.page, "Nikkei 225: Periodic review of constituents")
        published = pdfs_linked_from(visitor.page)
        assert visit.problems == member.problems == approver.problems == visitor.problems == []

    for language, mark, covering in [("en", "DRAFT", "The divisor will be"), ("ja", "未公表案", "除数を修正します。")]:
        draft, notice = ("".join(pdf_pages(pdfs[language])) for pdfs in (drafts, published))
        assert wording_of(published[language]) == wording_of(drafts[language])
        assert (mark in draft, mark in notice) == (True, False)
        assert [words for words in ("2026-001", "285A", "0.7", covering) if words not in notice] == []
