"""The Notice tab, the Office page and the publish form."""

from datetime import datetime

import pytest

from reviews.announcements.models import Letterhead, Notice
from reviews.committee.forms.steps import PublishForm
from reviews.core import audit
from reviews.core.clock import TOKYO
from tests.announcements import kinds
from tests.announcements.notices import file_of
from tests.exports.reading import pdf_pages, wording_of
from tests.support.desk import BANKS, code


@pytest.fixture
def removal(office, client):
    client.force_login(office.staff)
    return kinds.alert(office, "nikkei225")


def tab(proposal, rest=""):
    return f"/proposals/{proposal.pk}/notice/{rest}"


def warnings_on(client, proposal):
    return [warning.text for warning in client.get(tab(proposal)).context["warnings"]]


def write(client, proposal, **texts):
    return client.post(tab(proposal, "covering-paragraph/"), {"revision": proposal.revision_number, **texts})


def press_publish(client, proposal, **fields):
    answer = client.post(f"/proposals/{proposal.pk}/publish/", {"revision": proposal.revision_number, **fields})
    proposal.refresh_from_db()
    return answer


def test_the_published_pdfs_are_the_drafts_but_for_the_number_the_time_and_the_mark(office, removal, client):
    kinds.fill_in_the_office_page(office)
    write(client, removal, en="<b>First</b>\r\n\r\nSecond", ja="一言。")
    page = client.get(tab(removal)).text
    drafts = {language: client.get(tab(removal, f"preview-{language}.pdf")).content for language in ("en", "ja")}
    notice = office.publish(removal).publication.notice

    shown = ["Draft, not published", "案（未公表）", *notice.stored_title.values(), "&lt;b&gt;First", "一言。"]
    assert [words for words in shown if words not in page] == []
    for language, mark in {"en": "DRAFT", "ja": "未公表案"}.items():
        published = file_of(notice, "pdf", language)
        assert (mark in pdf_pages(drafts[language])[0], mark in pdf_pages(published)[0]) == (True, False)
        assert wording_of(drafts[language]) == wording_of(published)
    assert client.get(tab(removal)).url == notice.get_absolute_url()
    assert client.get(tab(removal, "preview-ja.pdf")).url.endswith("notice-2026-001-ja.pdf")


def test_a_draft_is_under_embargo_and_each_reading_is_logged(removal, client, cast):
    addresses = [tab(removal), tab(removal, "preview-en.pdf")]
    client.force_login(cast["analyst"])
    assert [client.get(address).status_code for address in addresses] == [403, 403]

    client.force_login(cast["committee"])
    assert ["no-store" in client.get(address)["Cache-Control"] for address in addresses] == [True, True]
    logged = audit.entries_about(removal).filter(actor=cast["committee"])
    assert [entry.action for entry in logged] == ["proposal.read", "proposal.previewed"]
    assert client.get(tab(removal, "preview-fr.pdf")).status_code == 404


def test_a_missing_name_or_translation_and_a_character_that_the_font_lacks_are_warnings(office, removal, client):
    assert warnings_on(client, removal) == ["The Office page lacks the issuer’s name or contact."]
    kinds.fill_in_the_office_page(office)
    assert warnings_on(client, removal) == []

    client.post("/office/", {"issuer_en": "Office", "contact_en": "Desk", "contact_ja": "担当"})
    write(client, removal, ja="𠮷野家と한")
    office.load(securities=[{"date": "2026-03-06", "code": code(3), "name": "Renamed"}])
    assert warnings_on(client, removal) == [
        "1003 will be renamed by 2026-03-11. Once that happens, the notice needs approving again.",
        "The Office page lacks a text in 日本語, so the other language’s is used.",
        "The covering paragraph has no version in English.",
        "The PDF’s font lacks 한 (U+D55C) and 𠮷 (U+20BB7). Write another character in its place.",
    ]
    write(client, removal, en="The same.", ja="The same.")
    assert "This text is not translated: “The same.”" in warnings_on(client, removal)


def test_a_company_without_a_name_is_a_warning(office, client):
    client.force_login(office.staff)
    transfer = kinds.action(office, "bank-top10", "share_transfer", "2026-03-30", ratio=1, new_code="9001")
    assert warnings_on(client, transfer)[:2] == [
        "No English name is on file for 9001.",
        "No Japanese name is on file for 9001.",
    ]


def test_a_shared_notice_can_be_previewed(office, removal, client):
    other = kinds.alert(office, "nikkei225", code(4))
    [content, _] = client.get(tab(removal), {"with": other.pk}).context["contents"]
    assert content.subjects == tuple(f"Deletion and replacement of Company {rank} ({code(rank)})" for rank in (3, 4))
    assert "Company 4" in pdf_pages(client.get(tab(removal, "preview-en.pdf"), {"with": other.pk}).content)[0]


def test_the_office_page_changes_new_notices_only_and_is_logged(office, removal, client):
    kinds.fill_in_the_office_page(office)
    notice = office.publish(removal).publication.notice
    client.post("/office/", {"issuer_en": "Another office", "shows_ranks": "on"})

    letterhead = Letterhead.current()
    assert (letterhead.issuer, letterhead.shows_ranks) == ({"en": "Another office"}, True)
    assert audit.entries_about(letterhead).get().details["issuer"] == letterhead.issuer
    assert "Example Index Office" in client.get(notice.get_absolute_url()).text


def test_the_notices_of_one_event_link_to_each_other_once_they_are_published(office, client):
    kinds.alert(office, "bank-top10", BANKS[0])
    office.scan("banks-high-dividend")
    first = office.publish(office.event("bank-top10")).publication.notice
    assert list(first.related()) == []
    second = office.publish(office.event("banks-high-dividend")).publication.notice
    office.publish(kinds.alert(office, "ex-financials"))

    assert second.get_absolute_url() in client.get(first.get_absolute_url()).text
    assert client.get(f"/api/v1/notices/{second.number}").json()["related"] == [first.number]


def test_the_form_offers_four_oclock_on_the_first_day_that_is_permitted(office, removal, travel):
    office.approve(removal)
    offers = {}
    for now in ("2026-03-05T10:00", "2026-03-06T17:00", "2026-03-11T17:00"):
        travel(now)
        initial = PublishForm(removal).initial
        offers[now] = initial["when"], initial["release_at"]
    assert offers == {
        "2026-03-05T10:00": ("later", datetime(2026, 3, 5, 16, tzinfo=TOKYO)),
        "2026-03-06T17:00": ("later", datetime(2026, 3, 9, 16, tzinfo=TOKYO)),
        "2026-03-11T17:00": ("now", None),
    }


def test_publishing_during_trading_hours_asks_for_confirmation(office, removal, client):
    office.approve(removal)
    for asked in ({"when": "now", "release_at": "2026-03-05T16:00"}, {"release_at": "2026-03-06T15:29"}):
        assert "The market is open" in press_publish(client, removal, **asked).text
    assert (removal.release_at, Notice.objects.count()) == (None, 0)

    press_publish(client, removal, when="later", release_at="2026-03-06T15:30")
    assert removal.release_at == datetime(2026, 3, 6, 15, 30, tzinfo=TOKYO)
    press_publish(client, removal, when="now", during_trading="on")
    assert removal.state == "published"
