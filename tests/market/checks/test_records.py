from datetime import date

import pytest

from calculation.messages import Refusal
from reviews.market.absences import standing_absences
from reviews.market.importing.entries import confirm_absences
from reviews.market.known import load_facts
from reviews.market.loading import import_tables
from tests.market.helpers import ALERT, SPLIT, closes, delivery, doubts, listed_issues

pytestmark = pytest.mark.usefixtures("securities")
DELISTING = "code,action,date\n1111,delisting,2024-03-01\n"


@pytest.mark.parametrize("tables", [{"designations": ALERT.replace("1111", "9999")}, {"prices": closes(1, code=9999)}])
def test_an_unknown_code_is_warned_of_until_it_is_classified(tables):
    import_tables(**tables)
    assert doubts() == [("unknown_code", "9999")]
    import_tables(securities="date,code,market\n2025-01-06,9999,prime\n")
    assert doubts() == []


def test_an_unknown_tse_sector_is_refused():
    with pytest.raises(Refusal, match="Alchemy"):
        import_tables(securities="date,code,tse_sector\n2025-01-06,1111,Alchemy\n")


@pytest.mark.parametrize("tables", [{"securities": "date,code,market\n2025-06-02,1111,growth"}, {"prices": closes(1)}])
def test_a_code_in_use_after_its_delisting_is_warned_of(tables):
    import_tables(actions=DELISTING, **tables)
    assert doubts() == [("reused_code", "1111")]


@pytest.mark.parametrize(
    ("counts", "is_restated"),
    [
        ({"2025-03-31": 2000, "2025-09-30": 2010}, True),
        ({"2024-09-30": 1000, "2025-03-31": 2000}, True),
        ({"2025-03-31": 1000, "2025-06-04": 2000}, False),
        ({"2024-09-30": 1000, "2025-03-31": 1000}, False),
    ],
)
def test_a_share_count_restated_for_a_later_split_is_warned_of(counts, is_restated):
    import_tables(actions=SPLIT, shares=[{"date": day, "code": "1111", "shares": n} for day, n in counts.items()])
    assert doubts() == ([("restated_shares", "1111")] if is_restated else [])


def test_a_split_loaded_again_under_another_date_is_warned_of():
    import_tables(actions=SPLIT)
    import_tables(actions=SPLIT.replace("06-04", "06-27"))
    assert doubts() == [("repeated_action", "1111")]


@pytest.mark.parametrize("order", [1, -1])
def test_a_stock_absent_from_a_later_list_stays_listed_until_staff_confirm(staff, order):
    for text in [listed_issues(20240628, 1111, 2222, 3333), listed_issues(20250630, 1111, 2222)][::order]:
        delivery(data_j=text).store()
    assert doubts() == [("absent", "3333")]
    assert load_facts().is_listed("3333", date(2025, 6, 30))
    confirm_absences(staff, {absence.key for absence in standing_absences()})
    assert doubts() == []
    assert [load_facts().is_listed("3333", date(2025, 6, day)) for day in (29, 30)] == [True, False]


def test_a_stock_absent_from_the_topix_weights_leaves_only_topix(staff):
    header = "日付,銘柄名,コード,業種,TOPIXに占める個別銘柄のウエイト,ニューインデックス区分"
    rows = (f"20250630,銘柄{code},{code},鉄鋼,50.0000%,TOPIX Small 1" for code in (1111, 3333))
    delivery(weights="\n".join([header, *rows])).store()
    confirm_absences(staff, {"topix-2222"})
    profile = load_facts().profile("2222", date(2025, 6, 30))
    assert (profile.market, profile.topix) == ("prime", False)


def by_market(day, **markets):
    rows = (f"{day},{code},Stock {code},{market} Market (Domestic)" for market in markets for code in markets[market])
    return "\n".join(["Date,Code,Name,Section/Products", *rows, ""])


def test_a_stock_that_a_list_of_one_market_lacks_is_warned_of_until_the_other_markets_come():
    delivery(whole=by_market(20250530, Prime=[1111, 2222, 3333], Standard=[4444, 5555])).store()
    delivery(prime=by_market(20250630, Prime=[1111, 2222])).store()
    assert (doubts(), standing_absences()) == ([("absent", "3333")], [])
    delivery(standard=by_market(20250630, Standard=[3333, 4444])).store()
    assert [absence.code for absence in standing_absences()] == ["5555"]


def test_a_selection_from_every_market_says_nothing_of_the_other_stocks():
    delivery(whole=by_market(20250530, Prime=[1111, 2222, 3333], Standard=[4444, 5555])).store()
    delivery(banks=by_market(20250630, Prime=[1111], Standard=[4444])).store()
    assert doubts() == []
