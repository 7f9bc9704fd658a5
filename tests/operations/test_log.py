import csv
import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from calculation.messages import message, verbatim
from calculation.registry import INDICES
from reviews.committee.services import starting
from reviews.core import audit
from reviews.core.models import AuditEntry
from reviews.operations.log import search


@pytest.fixture
def entries(cast, travel):
    """Three entries, on three days."""
    travel("2026-03-04T23:59")
    checked = audit.record(
        cast["staff"],
        "proposal.checked",
        cast["staff"],
        message("Checked the change to %(code)s.", code="285A"),
        result="7203" * 16,
    )
    travel("2026-03-05T00:00")
    approved = audit.record(
        cast["approver"],
        "proposal.approved",
        cast["approver"],
        message("Approved revision %(number)s.", number=2),
        comment="アオバ is 100% fine",
    )
    travel("2026-03-06T09:00")
    return {"checked": checked, "approved": approved, "odd": audit.record(None, "odd", checked, verbatim("=1+2"))}


def found(client, entries, **query):
    page = client.get("/audit/", query).context["page"]
    return {name for name, entry in entries.items() if entry in page}


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("change to 285a", {"checked"}),
        ("２８５Ａの変更を確認", {"checked"}),
        ("第2版を承認", {"approved"}),
        ("ｱｵﾊﾞ approved", {"approved"}),
        ("あおば", {"approved"}),
        ("%", {"approved"}),
        ("提案の承認", {"approved"}),
        ("285A 承認", set()),
        ("7203", set()),
        ("720372037203", {"checked"}),
    ],
)
def test_words_are_found_as_they_read_in_either_language(auditor, entries, words, expected):
    assert found(auditor, entries, q=words) == expected


def test_an_entry_is_found_by_its_hash(auditor, entries):
    assert found(auditor, entries, q=entries["approved"].hash) == {"approved"}


def test_the_filters_narrow_by_person_step_subject_and_tokyo_date(auditor, entries, cast):
    assert found(auditor, entries, person=cast["staff"].pk) == {"checked"}
    assert found(auditor, entries, person="desk") == found(auditor, entries, action="odd") == {"odd"}
    assert found(auditor, entries, subject="user") == {"checked", "approved"}
    assert found(auditor, entries, subject="user", number=cast["approver"].pk) == {"approved"}
    assert found(auditor, entries, since="2026-03-05", until="2026-03-05") == {"approved"}
    assert found(auditor, entries, q="revision", person=cast["staff"].pk) == set()


@pytest.mark.parametrize("query", [{"since": "March"}, {"person": "9" * 30}, {"number": "x"}, {"action": "none"}])
def test_a_filter_that_cannot_be_read_is_named_and_finds_nothing(auditor, entries, query):
    response = auditor.get("/audit/log.csv", query, follow=True)

    assert 'class="callout error"' in response.text
    assert list(response.context["page"]) == []


@pytest.mark.parametrize("words", ["", "2"])
def test_the_pages_run_from_the_newest_entry_to_the_oldest(auditor, entries, monkeypatch, words):
    monkeypatch.setattr(search, "PER_PAGE", 2)

    pages = [list(auditor.get("/audit/", {"q": words, "page": number}).context["page"]) for number in (1, 2)]

    assert pages[0] + pages[1] == list(AuditEntry.objects.reverse())


def test_the_export_holds_every_match_as_text_and_is_logged(auditor, entries, cast, monkeypatch):
    monkeypatch.setattr(search, "PER_PAGE", 1)

    response = auditor.get("/audit/log.csv", {"since": "2026-03-05", "until": "2026-03-06"}, HTTP_ACCEPT_LANGUAGE="ja")

    rows = list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))
    assert [(row["person"], row["summary"]) for row in rows] == [("approver", "第2版を承認しました。"), ("", "'=1+2")]
    assert rows[0]["hash"] == rows[1]["previous_hash"] == entries["approved"].hash
    logged = AuditEntry.objects.get(action="log.exported")
    assert (logged.actor, logged.details["filters"]["since"]) == (cast["auditor"], "2026-03-05")


def test_the_log_shows_who_read_a_proposal_under_embargo(client, cast, embargoed):
    client.force_login(cast["committee"])
    client.get(embargoed.get_absolute_url())
    client.force_login(cast["auditor"])

    readings = client.get("/audit/", {"action": "proposal.read"}).context["page"]

    assert [(each.actor, each.subject) for each in readings] == [(cast["committee"], f"proposal:{embargoed.pk}")]
    assert AuditEntry.objects.filter(action="proposal.read").count() == 1
    by_title = client.get("/audit/", {"q": "銀行株トップ10 閲覧"})
    assert list(by_title.context["page"]) == list(readings)
    assert "Nikkei Bank Stock Top 10: Periodic review" in by_title.text


@pytest.mark.parametrize("path", ["/audit/", "/audit/log.xlsx"])
def test_reading_the_entries_about_an_unpublished_proposal_is_itself_a_reading(auditor, cast, banks, embargoed, path):
    banks.check(embargoed)

    auditor.get(path)
    auditor.get(path)

    assert [each.actor for each in audit.entries_about(embargoed).filter(action="proposal.read")] == [cast["auditor"]]


@pytest.mark.parametrize("query", [{}, {"q": "opened"}])
def test_the_queries_do_not_grow_with_the_rows(auditor, banks, query):
    counts = []
    for more in (1, 4):
        for _ in range(more):
            starting.open_uncovered(banks.staff, INDICES["bank-top10"], "Suspended")
        auditor.get("/audit/", query)
        with CaptureQueriesContext(connection) as queries:
            auditor.get("/audit/", query)
        counts.append(len(queries))

    assert counts[0] == counts[1]
