"""A visit that moves by clicking, and inspects every page on which it stops."""

import re

from playwright.sync_api import expect

from tests.support.browser import DESKTOP, PHONE, Visit
from tests.support.site import wait_until

JAPANESE = re.compile(r"[ぁ-んァ-ン一-龥]")
UNDRAWN = "[data-plotly]:not([data-state=drawn])"


class Tour(Visit):
    # Shared by all tours: a page that several roles pass through is audited once in each language.
    inspected = set()

    def __init__(self, browser, url, language, username):
        super().__init__(browser, url, language=language)
        self.page.set_default_timeout(90_000)
        self.language, self.username = language, username
        self.sign_in(username)
        self.inspect()

    def follow(self, *endings):
        """Click, in turn, the first link whose address has each ending."""
        for ending in endings:
            self.click(self.page.locator(f"a[href$='{ending}']:visible").first)

    def click(self, element):
        with self.page.expect_navigation() as arrival:
            element.click()
        assert arrival.value.ok, self.page.url
        self.inspect()

    def click_in_chart(self, mark):
        """Plotly clicks what it last saw under the pointer, and redraws a moment after any resize."""

        def pointed_at():
            self.page.mouse.move(0, 0)
            mark.hover(force=True)
            self.page.wait_for_timeout(200)
            return self.page.locator(".plot.clickable").count()

        self.page.reload()
        expect(self.page.locator(UNDRAWN)).to_have_count(0)
        wait_until(pointed_at)
        with self.page.expect_navigation():
            self.page.mouse.down()
            self.page.mouse.up()
        self.inspect()

    def open_row(self, text):
        self.click(self.page.locator("main tr", has_text=text).get_by_role("link").first)

    def inspect(self):
        page = self.page
        expect(page.locator(UNDRAWN)).to_have_count(0)
        assert page.get_attribute("html", "lang") == self.language
        assert bool(JAPANESE.search(page.inner_text("main"))) or self.language == "en", page.url
        assert self.problems == []
        if (seen := (self.language, page.url)) in self.inspected:
            return
        self.inspected.add(seen)
        # Both languages have the same colours, and measuring them is most of axe's work.
        assert self.accessibility_faults(contrast=self.language == "en") == self.problems == [], page.url
        page.set_viewport_size(PHONE)
        wait_until(self.fits)
        page.set_viewport_size(DESKTOP)

    def fits(self):
        return not self.overflows()

    def download(self, ending):
        with self.page.expect_download() as download:
            self.page.locator(f"main a[href$='{ending}']").first.click()
        return download.value.path().read_bytes()

    def narrow_down(self, field, value):
        """Filter a list in place. Reload must keep the result, and Back must bring the whole page as it was."""
        rows = self.page.locator("main table").first.locator("tbody tr")
        address, everything = self.page.url, rows.all_text_contents()
        self._enter(field, value)
        expect(self.page).to_have_url(re.compile(f"[?&]{field}=[^&]"))
        expect(rows).not_to_have_count(len(everything))
        found = rows.all_text_contents()
        assert found

        self.page.reload()
        assert rows.all_text_contents() == found
        self.page.go_back()
        expect(self.page).to_have_url(address)
        expect(rows).to_have_count(len(everything))
        expect(self.page.locator(".masthead")).to_be_visible()
        self.page.wait_for_load_state()
        return found

    def lose_the_session_while_filtering(self, field, value):
        """The sign-in page must replace the whole page, and lead back."""
        path = self.page.evaluate("location.pathname")
        self.expire_session()
        self._enter(field, value)
        expect(self.page).to_have_url(re.compile("/accounts/login/"))
        self.page.wait_for_load_state()
        expect(self.page.locator(".masthead")).to_have_count(1)
        self.sign_in(self.username)
        assert self.page.evaluate("location.pathname") == path
        assert self.problems == []

    def _enter(self, field, value):
        control = self.page.locator(f"form.filters [name={field}]")
        if control.evaluate("element => element.tagName") == "SELECT":
            control.select_option(value)
        else:
            control.fill(value)
