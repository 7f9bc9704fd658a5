import csv
import io
from datetime import date

from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.research.pages import rows_of, words
from tests.support.desk import BANKS, CLIMBER, LAGGARD, code, price_row


def test_a_member_pages_filters_and_sorts_the_ranking(member, review):
    def get(**query):
        return member.get(f"/proposals/{review.pk}/ranking/", query)

    first = get()
    assert rows_of(first)[74:77] == [code(75), "line-75", code(76)]
    assert "page=5#line-450" in first.content.decode()
    assert rows_of(get(page=5))[49:52] == [code(450), "line-450", code(451)]
    assert rows_of(get(status="changing")) == [CLIMBER, "line-75", "line-450", LAGGARD]
    assert [each for each in rows_of(get(sector="Financials")) if each.isdigit()] == [*BANKS, code(470)]
    assert rows_of(get(sort="total_value"))[:2] == [code(470), code(469)]
    assert rows_of(get(sort="-rank"))[0] == code(470)
    assert rows_of(get(sort="nonsense", page="x")) == rows_of(first)
    assert "No stock matches" in words(get(sector="Nonsense"))


def test_search_treats_kana_width_and_case_alike_and_exports_what_it_finds(member, office):
    office.load(securities=[{"date": "2026-01-05", "code": code(7), "name": "=Gaia Corp", "name_ja": "ガイア電機"}])
    url = f"/proposals/{office.calculated_review().pk}/ranking/"
    for text in ("がいあ", "ｶﾞｲｱ", "ＧＡＩＡ c", "１００７"):
        assert rows_of(member.get(url, {"q": text}, headers={"HX-Request": "true"})) == [code(7)]
    header, row = csv.reader(io.StringIO(member.get(url, {"q": "gaia", "format": "csv"}).content.decode("utf-8-sig")))
    found = dict(zip(header, row, strict=True))
    assert (found["Rank"], found["Name"], found["Total trading value (¥)"]) == ("8", "'=Gaia Corp", "19860000000")
    assert member.get(url, {"format": "exe"}).status_code == 404


def test_moves_are_against_the_review_before_and_queries_do_not_grow_with_rows(member, office, review, travel):
    office.publish(review)
    travel("2026-09-01 10:00")
    office.load(
        prices=[price_row("2026-07-31", rank) | ({"value": 10**13} if rank == 30 else {}) for rank in range(1, 471)]
    )
    url = f"/proposals/{office.calculated_review(base_date=date(2026, 7, 31)).pk}/ranking/"
    member.force_login(office.member)
    page = member.get(url, {"sort": "-move"})
    assert rows_of(page)[0] == code(30)
    assert f"1 +29 {code(30)}" in words(page)
    assert "since the review of 2026-01-30" in words(page)
    counts = []
    for query in ({"q": code(30)}, {"q": "1"}):
        with CaptureQueriesContext(connection) as queries:
            member.get(url, query)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_bank_ranking_marks_the_buffer_and_shows_the_weights(member, office, travel):
    travel("2026-11-02 10:00")
    member.force_login(office.member)
    proposal = office.calculated_review("bank-top10", date(2026, 10, 30))
    page = member.get(f"/proposals/{proposal.pk}/ranking/")
    assert rows_of(page)[9:15] == [BANKS[9], "line-10", *BANKS[10:12], "line-12", BANKS[12]]
    assert page.content.decode().count(">Buffer<") == 2
    assert "Weights before and after capping" in words(page)
    assert f"/proposals/{proposal.pk}/ranking/" in member.get("/rankings/").content.decode()
