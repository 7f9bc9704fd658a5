"""Markup is typed wherever people or files give text. Then every kind of page and file is read back."""

import json
import re
from collections import Counter, deque
from html.parser import HTMLParser
from urllib.parse import urljoin, urlsplit
from xml.etree import ElementTree

import pytest
from django.conf import settings
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import resolve

from calculation.messages import verbatim
from calculation.outcome import Outcome
from calculation.registry import INDICES
from calculation.timing import Timing
from reviews.accounts import tokens
from reviews.announcements.models import Notice, Subscription
from reviews.committee.services import advising, approving, asking, publishing, starting
from reviews.core import clock, jobs
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.market import uploads
from reviews.meetings import services as meetings
from tests.exports.reading import pdf_pages
from tests.support.desk import CLIMBER, office_tables

ELEMENT = "<evil>"
MARKUP = f"""="'{ELEMENT}&amp;%s{{0}}"""
TWO_LINES = f"{MARKUP}\r\nBcc: evil@example.com"
PLAIN_FILE_NAME = r"""((attachment|inline); filename(="[\w.-]+"|\*=utf-8''[\w.%-]+))?"""
VISITS_A_ROUTE = 2


class Page(HTMLParser):
    """What a browser would make of it."""

    def __init__(self, html):
        super().__init__()
        self.links, self.figures, self.faults, self._in_figure = [], [], [], False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self._in_figure = tag == "script" and attributes.get("type") == "application/json"
        if tag in {"evil", "style"} or (tag == "script" and "src" not in attributes and not self._in_figure):
            self.faults.append(tag)
        self.faults += [name for name in attributes if re.match(r"on|hx-on|style$|.*['<]", name)]
        if tag == "a" and "data-language" not in attributes:
            self.links.append(attributes.get("href", ""))

    def handle_data(self, data):
        if self._in_figure and data.strip():
            self.figures.append(json.dumps(json.loads(data)))


@pytest.fixture
def notice(office, cast):
    User.objects.exclude(username="auditor").update(first_name=MARKUP)
    Subscription.objects.create(email="a@example.com", language="en", indices=["nikkei225"], confirmed_at=clock.now())
    tokens.issue(office.staff, MARKUP, "read")
    office.load(securities=[row | {"name": MARKUP, "name_ja": MARKUP} for row in office_tables()["securities"]])
    uploads.receive(office.staff, [SimpleUploadedFile(f"{MARKUP}.csv", f"date,code,close\n{MARKUP},1,1".encode())])
    review = office.calculated_review()
    approving.send_back(office.approver, office.check(review), 1, TWO_LINES)
    advising.attach_minutes(office.member, review, clock.today(), TWO_LINES, f"../{TWO_LINES}.html", MARKUP.encode())
    advising.record_opinion(office.member, office.check(review), 2, "objection", TWO_LINES)
    asking.answer(office.staff, asking.ask(office.member, review, TWO_LINES), TWO_LINES)
    meeting = meetings.call(office.staff, clock.today(), office.member, [review])
    meetings.record_attendance(office.staff, meeting, [office.member])
    meetings.record_minutes(office.staff, meeting, {review.pk: TWO_LINES})
    approving.approve(office.approver, review, 2, TWO_LINES)
    publishing.publish(office.staff, {review: 2})
    starting.open_uncovered(office.staff, INDICES["nikkei225"], TWO_LINES)
    designation = {"code": "1003", "designation": "delisting", "designated_on": clock.today()}
    office.load(designations=[designation])
    statement = Outcome(verbatim(TWO_LINES), Timing(clock.today(), 0, clock.today()))
    office.publish(starting.open_statement(office.staff, INDICES["nikkei225"], "statement", statement))
    jobs.run_queued()
    return Notice.objects.get(number="2026-001")


def crawl(client, *addresses):
    """Follow links, to a few addresses of each route."""
    waiting, seen, visits = deque(addresses), set(), Counter()
    while waiting:
        address = waiting.popleft()
        path = urlsplit(address).path
        kind = resolve(path).view_name, path.rpartition("/")[2].rpartition(".")[2] if "." in path else ""
        if path in seen or visits[kind] >= VISITS_A_ROUTE:
            continue
        seen.add(path)
        visits[kind] += 1
        response = client.get(address, follow=True)
        assert response.status_code < 500, address
        response.page = Page(response.text) if response["Content-Type"].startswith("text/html") else None
        yield kind[0], response
        links = (urljoin(address, link) for link in (response.page.links if response.page else ()))
        waiting.extend(link for link in links if link.startswith("/") and not link.startswith(settings.STATIC_URL))


def test_it_stays_text_in_pages_charts_pdfs_feeds_mail_and_file_names(client, cast, mailoutbox, notice):
    # The one whose own name, which is on every page, is plain.
    cast["auditor"].set_roles(Role)
    client.force_login(cast["auditor"])
    review = notice.publications.get().proposal
    shown_in, charted_in, printed_in = set(), set(), set()

    for route, response in crawl(client, review.get_absolute_url(), notice.get_absolute_url(), f"/stocks/{CLIMBER}/"):
        assert re.fullmatch(PLAIN_FILE_NAME, response.get("Content-Disposition", ""))
        if page := response.page:
            assert (page.faults, [figure for figure in page.figures if ELEMENT in figure]) == ([], []), route
            shown_in |= {route} if "&lt;evil&gt;" in response.text else set()
            charted_in |= {route} if any("&lt;evil&gt;" in figure for figure in page.figures) else set()
        elif response["Content-Type"] == "application/pdf" and MARKUP in "".join(pdf_pages(response.content)):
            printed_in.add(route)

    # The walk did come upon the text.
    assert {
        "committee:detail",
        "meetings:detail",
        "announcements:notice",
        "accounts:users",
        "market:upload",
        "operations:audit",
    } <= shown_in
    assert "research:charts" in charted_in
    assert printed_in == {
        "announcements:notice_file",
        "announcements:preview_pdf",
        "research:pack",
        "meetings:pack",
        "meetings:minutes_file",
    }

    feed = ElementTree.fromstring(client.get("/announcements/feed.atom").content)
    assert feed.findtext("{*}entry/{*}title") == f"Nikkei 225: {MARKUP}  Bcc: evil@example.com"

    of_review, of_statement = (mail.message() for mail in mailoutbox if mail.to == ["a@example.com"])
    assert (of_review.get_content_type(), MARKUP in of_review.get_payload()) == ("text/plain", True)
    assert (of_statement["Subject"], of_statement["Bcc"]) == (f"Nikkei 225: {MARKUP} Bcc: evil@example.com", None)


def test_no_template_has_anything_that_the_content_security_policy_would_block():
    templates = sorted((settings.ASSETS / "templates").rglob("*.html"))
    inline = re.compile(r"<script(?![^>]* src=)|<style|\s(style|on[a-z]+|hx-on[\w:-]*)=[\"']|javascript:")

    assert len(templates) > 100
    assert [path.name for path in templates if inline.search(path.read_text())] == []
