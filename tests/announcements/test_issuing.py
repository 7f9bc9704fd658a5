import csv
import io
import json
from dataclasses import replace
from datetime import date

import pytest
from django.core.cache import cache
from django.db import DatabaseError, transaction
from python_calamine import CalamineWorkbook

from calculation.choices import Choice
from calculation.messages import verbatim
from calculation.outcome import Caution
from calculation.tables import Column, ColumnKind, Table
from reviews.announcements.models import Notice, NoticeFile, NoticeStock, Publication
from reviews.committee.models import Opinion
from reviews.core import audit, clock
from reviews.core.encoding import to_json
from tests.announcements.notices import TIMING, addition, cap, deletion, file_of, name_stocks, propose, publish
from tests.exports.reading import pdf_pages

PRICES = Table(
    "prices",
    verbatim("Wrong prices"),
    (Column("code", verbatim("Stock"), ColumnKind.STOCK), Column("price", verbatim("Right price"))),
    ({"code": "6857", "price": "1234.50"},),
    verbatim("The published level stands."),
)


def rows_of(notice):
    return list(csv.DictReader(io.StringIO(file_of(notice, "csv").decode("utf-8-sig"))))


def everything_in(notice):
    return json.dumps(notice.stored_content) + "".join(pdf_pages(file_of(notice, "pdf"))) + str(rows_of(notice))


def test_the_csv_gives_each_change_with_its_date_factor_sector_and_reason(notice):
    columns = ("date", "change", "code", "name", "sector", "factor", "capping_ratio", "reason")
    assert [tuple(row[each] for each in columns) for row in rows_of(notice)] == [
        ("2026-04-01", "add", "285A", "Aoba Memory", "Technology", "0.7", "", "high_liquidity"),
        ("2026-04-01", "delete", "6674", "Kita Battery", "", "", "", "low_liquidity"),
        ("2026-04-01", "factor", "6857", "Minato Test", "", "8.0", "0.9", "cap"),
    ]


def test_the_workbook_and_the_json_say_the_same(notice):
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(file_of(notice, "xlsx")))
    header, *rows = workbook.get_sheet_by_index(0).to_python()
    capped = dict(zip(header, rows[2], strict=True))
    assert (capped["code"], capped["capping_ratio"], capped["date"]) == ("6857", 0.9, date(2026, 4, 1))
    assert json.loads(file_of(notice, "json"))["changes"][2]["capping_ratio"] == "0.9"


@pytest.mark.parametrize(
    ("language", "words"),
    [
        ("en", ["Notice 2026-001", "5 March 2026, 15:30", "31 March 2026", "Aoba Memory", "none → 0.9", "8.0 → 7.2"]),
        (
            "ja",
            ["定期見直しについて", "2026年3月5日（木）15:30", "アオバメモリ", "新規採用", "なし → 0.9", "8.0 → 7.2"],
        ),
    ],
)
def test_the_pdf_is_in_each_language(notice, language, words):
    [page] = pdf_pages(file_of(notice, "pdf", language))
    assert [word for word in words if word not in page] == []


def test_numbers_count_notices_and_not_proposals(march, time_machine):
    *_unpublished, last = (propose(addition()) for _ in range(5))
    assert publish(last).number == "2026-001"
    assert publish(propose(index="bank-top10")).number == "2026-002"
    time_machine.move_to("2026-12-31 15:00 +00:00")
    assert publish(propose()).number == "2027-001"


def test_proposals_published_together_share_one_notice_led_by_the_review(march):
    event, review = propose(deletion(day=date(2026, 3, 30)), kind="event", title="Merger"), propose(addition())
    notice = publish(event, review)
    assert review.publication.notice == notice == Notice.objects.get()
    assert notice.title == "Nikkei 225: Periodic review of constituents, and other changes"
    assert notice.content.effective_dates == (date(2026, 3, 30), date(2026, 4, 1))


def test_nothing_private_reaches_a_notice(march, cast):
    proposal = propose(addition(), cautions=(Caution("gap", verbatim("Private caution")),), tables=(PRICES,))
    proposal.stored_choices = to_json([Choice("drop", "6674", note="Private note")])
    Opinion.objects.create(revision=proposal.revision, member=cast["committee"], comment="Private opinion")
    said = everything_in(publish(proposal))
    assert "285A" in said
    assert [word for word in ("Private", "6674", "Wrong prices") if word in said] == []


def test_an_exception_to_the_notice_period_is_stated_without_its_written_reason(march, cast):
    late = propose(addition(), timing=replace(TIMING, announce_by=date(2026, 3, 4)))
    late.revision.exceptions.create(
        publish_on=clock.today(), reason="Private reason", requested_by=cast["staff"], consented_by=cast["approver"]
    )
    notice = publish(late)
    assert notice.content.exceptions == (
        "By an approved exception, “Periodic review of constituents” is announced after the usual last day, "
        "4 March 2026.",
    )
    assert "Private" not in everything_in(notice)


def test_a_statement_shows_its_tables(march):
    notice = publish(propose(kind="statement", tables=(PRICES,)))
    assert rows_of(notice) == [{"Stock": "6857", "Name": "Minato Test", "Right price": "1234.50"}]
    assert "1,234.50" in pdf_pages(file_of(notice, "pdf"))[0]
    assert notice.summary == "Wrong prices"


def test_of_an_events_tables_only_the_one_written_for_the_notice_is_shown(march):
    notice = publish(propose(kind="event", tables=(PRICES, replace(PRICES, key="notice"))))
    assert [table.key for table in notice.content.tables] == ["notice"]


def test_a_correction_lists_what_it_cancels_apart_from_what_stands(review, notice):
    correction = publish(propose(addition(factor="0.5"), cap(), corrects=review))
    assert (correction.kind, correction.content.corrects) == ("correction", ("2026-001",))
    assert [(row["change"], row["code"], row["factor"]) for row in rows_of(correction)] == [
        ("add", "285A", "0.5"),
        ("factor", "6857", "8.0"),
        ("cancel_delete", "6674", ""),
    ]
    assert ["replace the ones announced" in row["explanation"] for row in rows_of(correction)] == [True, False, False]


def test_a_move_of_the_selection_criterion_alone_is_not_announced_as_a_factor_change(march):
    kept = replace(cap(), holding=replace(cap().previous, selected_by="dividend_yield"))
    assert publish(propose(addition(), kept)).summary == "1 addition"


def test_a_renamed_stock_keeps_its_name_in_the_notice(notice, client):
    before = client.get(notice.get_absolute_url()).text
    name_stocks({"285A": ("Renamed", "改名")}, "2026-03-05")
    cache.clear()
    assert "Aoba Memory" in before
    assert client.get(notice.get_absolute_url()).text == before


def test_the_log_holds_the_checksum_of_every_file(notice):
    assert audit.entries_about(notice).get().details["files"] == dict(notice.files.values_list("name", "sha256"))
    assert [file.is_intact for file in notice.files.all()] == [True] * 8


def test_the_database_refuses_to_change_or_delete_a_notice(notice):
    for model in (Notice, NoticeFile, NoticeStock, Publication):
        rows = model.objects.all()
        with pytest.raises(DatabaseError, match=model._meta.db_table), transaction.atomic():
            rows.update(id=rows[0].pk)
        with pytest.raises(DatabaseError, match=model._meta.db_table), transaction.atomic():
            rows._raw_delete(rows.db)
