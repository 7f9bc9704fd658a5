import hashlib

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from tests.announcements.notices import addition, deletion, name_stocks, propose, publish


def found(client, **search):
    return [notice.number for notice in client.get("/announcements/", search).context["page"]]


def queries_for(client, address):
    with CaptureQueriesContext(connection) as queries:
        assert client.get(address).status_code == 200
    return len(queries)


def test_an_empty_archive_says_what_to_expect(db, client):
    assert "No notices yet" in client.get("/announcements/").text


def test_the_archive_is_searched_by_index_stock_kind_and_date(notice, client, time_machine):
    time_machine.move_to("2026-03-05 15:00 +00:00")
    publish(propose(deletion(), index="bank-top10", kind="event"))
    both, first, second = ["2026-002", "2026-001"], ["2026-001"], ["2026-002"]
    assert found(client) == found(client, q="6674") == both
    assert found(client, index="bank-top10") == found(client, kind="event") == second
    assert found(client, since="2026-03-06") == found(client, q="2026-002") == second
    assert found(client, until="2026-03-05") == first
    for words in ("２８５ａ", "aoba mem", "ｱｵﾊﾞ", "あおば"):
        assert found(client, q=words) == first
    assert found(client, q="%") == []


def test_a_search_that_cannot_be_read_says_so_and_finds_nothing(notice, client):
    assert "Enter a valid date" in client.get("/announcements/?since=soon").text
    assert found(client, since="soon") == []


def test_every_file_matches_its_published_checksum(notice, client):
    page = notice.get_absolute_url()
    lines = client.get(f"{page}SHA256SUMS").text.splitlines()
    assert len(lines) == 8
    for checksum, name in map(str.split, lines):
        assert hashlib.sha256(client.get(page + name).content).hexdigest() == checksum
        assert client.get(page + name, headers={"If-None-Match": f'"{checksum}"'}).status_code == 304


def test_corrections_link_both_ways_but_only_once_published(review, notice, client):
    correction = propose(addition(factor="0.5"), corrects=review)
    assert "corrected" not in client.get("/announcements/2026-001/").text
    publish(correction)
    assert 'href="/announcements/2026-002/"' in client.get("/announcements/2026-001/").text
    assert 'href="/announcements/2026-001/"' in client.get("/announcements/2026-002/").text
    assert [each.is_corrected for each in client.get("/announcements/").context["page"]] == [False, True]


def test_a_decision_leads_to_its_notice(review, notice, client):
    assert (
        client.get(reverse("announcements:for_decision", args=[review.decision_id])).url == "/announcements/2026-001/"
    )


@pytest.mark.parametrize("address", ["2026-002/", "2026-002/SHA256SUMS", "2026-001/notice.exe", "decisions/99999/"])
def test_what_does_not_exist_is_not_found(notice, client, address):
    assert client.get(f"/announcements/{address}").status_code == 404


def test_markup_in_a_name_or_title_stays_text(march, client):
    name_stocks({"285A": ("<i>name</i>", "")}, "2026-01-05")
    page = client.get(publish(propose(addition(), kind="statement", title="<i>title</i>")).get_absolute_url()).text
    assert "&lt;i&gt;name" in page
    assert "<i>" not in page


def test_queries_do_not_grow_with_notices_or_stocks(notice, client):
    few = queries_for(client, "/announcements/"), queries_for(client, notice.get_absolute_url())
    larger = publish(propose(*(addition(str(code)) for code in range(1000, 1020))))
    assert (queries_for(client, "/announcements/"), queries_for(client, larger.get_absolute_url())) == few


def test_a_notice_is_drawn_once_for_each_language(notice, client):
    address = notice.get_absolute_url()
    assert (queries_for(client, address), queries_for(client, address)) == (4, 3)
    assert "アオバメモリ" in client.get(address, headers={"Accept-Language": "ja"}).text
