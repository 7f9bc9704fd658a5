"""The system's Chromium, driven by Playwright.

with chromium() as browser:
    visit = Visit(browser, site.url, language="ja")
    visit.sign_in("staff")
    visit.page.get_by_role("link", name="提案").click()
    assert visit.problems == visit.accessibility_faults() == []
"""

import os
import shutil
from contextlib import contextmanager

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import sync_playwright

from tests.support.site import PASSWORD

DESKTOP = {"width": 1360, "height": 900}
LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
# A long table repeats one row's markup, and axe takes seconds over a hundred of them.
_LATER_ROWS = "tbody tr:nth-child(n+13)"


@contextmanager
def chromium():
    """Django's ORM refuses to run inside this block, where an event loop is running: use `Site.python`."""
    names = (os.environ.get("CHROMIUM"), "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, filter(None, names))), None)
    if not path:
        pytest.skip("Chromium is not installed, and CHROMIUM does not name it")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
        try:
            yield browser
        finally:
            browser.close()


class Visit:
    """One person's browser. `problems` collects console errors and requests to other hosts."""

    def __init__(self, browser, url, *, language="en", viewport=DESKTOP):
        self.url = url
        self.problems = []
        self.context = browser.new_context(base_url=url, locale=language, viewport=viewport)
        self.page = self.context.new_page()
        self.page.on("console", self._note_console)
        self.page.on("pageerror", lambda error: self.problems.append(str(error)))
        self.page.on("request", self._note_request)
        self.page.on("dialog", lambda dialog: dialog.accept())

    def sign_in(self, username, password=PASSWORD):
        if "/accounts/login/" not in self.page.url:
            self.page.goto("/accounts/login/")
        self.page.fill("main [name=username]", username)
        self.page.fill("main [name=password]", password)
        with self.page.expect_navigation():
            self.page.press("main [name=password]", "Enter")

    def expire_session(self):
        self.context.clear_cookies(name="sessionid")

    def accessibility_faults(self, *, contrast=True):
        """The serious and critical findings of axe on the present page."""
        options = {"resultTypes": ["violations"], "preload": False, "rules": {"color-contrast": {"enabled": contrast}}}
        return [
            f"{violation['id']}: {violation['nodes'][0]['html'][:200]}"
            for violation in Axe().run(self.page, {"exclude": [_LATER_ROWS]}, options).response["violations"]
            if violation["impact"] in {"serious", "critical"}
        ]

    def overflows(self):
        """Whether the page as a whole scrolls sideways."""
        return self.page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")

    def _note_console(self, message):
        if message.type == "error":
            self.problems.append(f"{self.page.url}: {message.text}")

    def _note_request(self, request):
        if not request.url.startswith((f"{self.url}/", "data:", "blob:")):
            self.problems.append(f"request to {request.url}")
