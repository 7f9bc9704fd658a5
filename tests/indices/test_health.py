from datetime import date

import pytest

from calculation.registry import INDICES
from reviews.indices.health import health_of
from reviews.indices.situations import official_situation
from reviews.market.loading import import_tables

NIKKEI = INDICES["nikkei225"]


def lacks(index, today=date(2026, 8, 3)):
    health = health_of(index, official_situation(index), today)
    return health, " ".join(str(lack.message) for lack in health.lacks)


@pytest.mark.parametrize("index", INDICES.values(), ids=INDICES)
def test_an_empty_desk_is_told_what_to_load(db, index):
    health, text = lacks(index)
    assert health.is_stopped
    assert all(thing in text for thing in ("securities", "prices", "constituents"))


def test_gaps_and_a_short_window_are_warnings(market):
    health, text = lacks(NIKKEI)
    assert (health.is_stopped, health.review.base_date, health.days_to_come) == (False, date(2026, 7, 31), 0)
    assert "The window starts on" in text
    assert "no prices at all" in text


def test_a_constituent_without_prices_stops_the_review_by_name(market):
    import_tables(
        securities="date,code,market\n2020-01-06,1099,prime",
        history="index,date,code,change,factor\nnikkei225,2026-04-01,1099,add,1",
    )
    health, text = lacks(NIKKEI)
    assert health.is_stopped
    assert "Constituents with no price: 1099" in text


def test_constituents_dividends_without_a_fixing_date_are_counted(market):
    code = next(iter(official_situation(NIKKEI).holdings(date(2026, 7, 31))))
    paid = {"code": code, "estimate": 10, "actual": 12, "announced_on": "2026-11-10"}
    import_tables(dividends=[paid | {"record_date": day, "ex_date": day} for day in ("2026-08-31", "2026-09-30")])
    assert f"no fixing date (fixed_on): 2, of {code}." in lacks(NIKKEI)[1]


def test_once_a_reviews_deadline_has_passed_the_next_is_tried_on_the_latest_prices(market):
    health, text = lacks(NIKKEI, date(2026, 9, 15))
    assert (health.review.base_date, health.tried_on) == (date(2027, 1, 29), date(2026, 7, 31))
    assert "The prices end on 2026-07-31" in text


def test_the_page_fetches_each_index_and_is_for_insiders(client, cast, market):
    client.force_login(cast["staff"])
    assert all(f'hx-get="/data/health/{slug}/"' in client.get("/data/health/").text for slug in INDICES)
    part = client.get("/data/health/nikkei225/", headers={"HX-Request": "true"}).text
    assert "with warnings" in part
    assert "<html" not in part
    assert "no periodic review" in client.get("/data/health/ex-financials/").text
    client.force_login(cast["analyst"])
    assert client.get("/data/health/nikkei225/").status_code == 403
