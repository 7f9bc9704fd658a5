"""A close cannot be taken back."""

from contextlib import suppress
from decimal import Decimal

from calculation.messages import Refusal
from reviews.committee.services import starting
from reviews.market.importing.tables import CLOSURES
from tests.support.desk import BANKS, LAGGARD, code
from tests.support.week import ALL, DIVIDEND, NIKKEI, TOP10, day


def test_ordinary_days_close_by_themselves(week):
    week.moves["2026-03-06"] = {stock: price * 0.93 for stock, price in week.price.items()}
    week.until("2026-03-10")
    assert [(week.last(index)[0], week.holds(index)) for index in ALL] == [("2026-03-09", [])] * 4


def test_the_mornings_prices_never_become_the_close(week):
    week.at("2026-03-05 11:00")
    week.price = {stock: price * 0.97 for stock, price in week.price.items()}
    week.tell(prices=week.rows(day("2026-03-05")))
    week.at("2026-03-05 15:45")
    week.work()
    assert [week.last(index)[0] for index in ALL] == ["2026-03-04"] * 4


def test_a_day_that_comes_in_two_files_closes_on_both(week):
    week.at("2026-03-05 16:00")
    week.price = {stock: price * 0.97 for stock, price in week.price.items()}
    week.tell(prices=week.rows(day("2026-03-05"), {code(rank) for rank in range(1, 130)}))
    week.tell(prices=week.rows(day("2026-03-05")))
    assert week.last() == ("2026-03-05", Decimal("21825.00"))


def test_a_heavy_stock_that_alone_moves_20_percent_gets_a_second_look(week):
    week.moves["2026-03-05"] = {BANKS[0]: 1200}
    week.until("2026-03-06")
    assert week.last(TOP10)[0] == "2026-03-04"
    week.release(TOP10, by=week.colleague)
    assert week.last(TOP10) == ("2026-03-05", Decimal("10200.00"))


def test_a_share_count_in_the_wrong_unit_holds_the_close(week):
    week.tell(shares=[{"date": "2026-03-05", "code": BANKS[14], "shares": 914 * 10**9}])  # 914 million is right
    week.until("2026-03-06")
    assert week.last(DIVIDEND)[0] == "2026-03-04"


def test_whoever_entered_a_false_split_cannot_release_its_hold(week):
    week.tell(actions=[{"code": BANKS[1], "action": "split", "date": "2026-03-05", "ratio": 10}])
    week.until("2026-03-06")
    with suppress(Refusal):
        week.release(TOP10, by=week.staff)
    assert week.last(TOP10) == ("2026-03-04", Decimal("10000.00"))


def test_a_history_file_cannot_swap_a_constituent_under_published_closes(week):
    out = {"index": NIKKEI, "date": "2026-03-06", "code": code(1), "change": "delete"}
    with suppress(Refusal):
        week.tell(history=[out, out | {"code": code(400), "change": "add", "factor": 1}])
    week.until("2026-03-09")
    assert code(1) in week.members() or "2026-03-06" not in week.levels()


def test_a_history_row_with_a_mistyped_year_hides_no_later_designation(week):
    with suppress(Refusal):
        week.tell(history=[{"index": NIKKEI, "date": "2027-03-02", "code": code(3), "change": "factor", "factor": 1}])
    week.alert(code(4), "2026-03-05")
    week.until("2026-03-16")
    assert "2026-03-12" not in week.levels()


def overfill(week):
    """The review deletes 1460 on 04-01, but an alert replaces it first. The review's correction is already late."""
    week.out(week.review())
    week.until("2026-03-19")
    week.alert(LAGGARD, "2026-03-19")
    week.out(week.event(NIKKEI))


def test_no_close_with_226_stocks(week):
    overfill(week)
    week.until("2026-04-03")
    assert len(week.members()) == 225 or "2026-04-01" not in week.levels()


def test_one_person_cannot_make_226_permanent(week):
    overfill(week)
    for proposal in week.open():
        with suppress(Refusal):
            starting.withdraw(week.staff, proposal, proposal.revision_number, "Too late anyway")
    week.until("2026-04-10")
    assert len(week.members()) == 225 or "2026-04-01" not in week.levels()


def test_a_cancelled_closure_fills_in_no_close_without_prices(week):
    week.tell(closures=[{"date": "2026-03-06", "kind": "closure"}])
    week.until("2026-03-11")
    week.cancel(CLOSURES, date=day("2026-03-06"))
    assert "2026-03-06" not in week.levels()
