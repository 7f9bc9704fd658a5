"""An office's ordinary slips, each with its way forward, and the busy days that must need nobody."""

from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from calculation.levels.gate.doubts import Check
from calculation.levels.intraday import Tick, TickKind
from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.committee.models import Proposal
from reviews.committee.services import starting
from reviews.core import clock
from reviews.indices.importing import HISTORY, OPENINGS
from reviews.levels import live
from reviews.levels.public import PublicView
from tests.support.desk import BANKS, code
from tests.support.week import ALL, DIVIDEND, EX_FINANCIALS, NIKKEI, TOP10, Week, day
from tests.weeks.test_gate import THURSDAY, checks


def test_a_busy_week_closes_by_itself(week):
    week.tell(
        actions=[
            {"code": BANKS[0], "action": "split", "date": "2026-03-05", "ratio": "1.25"},
            {"code": BANKS[1], "action": "rights", "date": "2026-03-05", "ratio": 1, "price": 500},
        ],
        dividends=[{"code": stock, "record_date": "2026-03-06", "estimate": 25} for stock in week.price],
        shares=[{"date": "2026-03-06", "code": BANKS[2], "shares": 1_035_000_000}],
        closures=[{"date": "2026-03-09", "kind": "halt"}],
    )
    week.moves["2026-03-05"] = {BANKS[0]: 800, BANKS[1]: 750}
    week.until("2026-03-09")
    week.loaded = day("2026-03-09")
    week.moves["2026-03-10"] = {stock: price * 0.82 for stock, price in week.price.items()}
    week.until("2026-03-11")
    assert [(week.last(index)[0], week.holds(index)) for index in ALL] == [("2026-03-10", [])] * 4


def test_no_release_publishes_a_close_while_the_market_is_open(week):
    week.tell(prices=week.rows(THURSDAY, {code(1)}))
    with pytest.raises(Refusal, match="open until 15:30"):
        week.release(TOP10, by=week.colleague)


def test_whoever_loads_the_prices_cannot_close_a_day_without_them_alone(week):
    week.at("2026-03-06 10:00")
    week.work()
    week.release(TOP10, by=week.staff)
    week.release(DIVIDEND, by=week.colleague)
    assert (week.last(TOP10)[0], week.last(DIVIDEND)[0]) == ("2026-03-04", "2026-03-05")


def test_a_starting_state_with_a_mistyped_year_holds_the_close_until_it_is_corrected(week):
    week.fix(OPENINGS, {"index": TOP10}, date=day("2027-01-29"))
    week.until("2026-03-06")
    assert (checks(week, TOP10), len(PublicView.of(INDICES[TOP10]).sheet(day("2026-03-04")))) == ({Check.TAKE_OVER}, 10)
    with pytest.raises(Refusal, match="dated in the future"):
        week.release(TOP10, by=week.approver)
    week.fix(OPENINGS, {"index": TOP10}, date=day("2026-01-30"))
    assert (week.last(TOP10), week.holds(TOP10)) == (("2026-03-05", Decimal("10000.00")), [])


def test_a_new_divisor_that_an_approver_has_released_needs_no_second_release(week):
    week.fix(OPENINGS, {"index": TOP10}, divisor=Decimal(500_000_000))
    week.release(TOP10, by=week.approver)
    week.until("2026-03-06")
    assert week.last(TOP10) == ("2026-03-05", Decimal("20000.00"))


def test_a_history_row_with_a_mistyped_year_can_be_cancelled_after_the_first_notice(cast, time_machine, client):
    def mistype(_week, tables):
        tables["history"] = [{"index": NIKKEI, "date": "2027-03-02", "code": code(3), "change": "factor", "factor": 1}]

    week = Week(cast, time_machine, mistype)
    week.alert(code(4), "2026-03-05")
    week.out(week.event(NIKKEI))
    reviews = Proposal.objects.filter(index=NIKKEI, kind=Proposal.Kind.REVIEW)
    assert not reviews.exists()
    client.force_login(week.staff)
    assert "2027-03-02" in client.get("/data/history/").text
    week.cancel(HISTORY, code=code(3))
    week.release(NIKKEI, by=week.approver)
    week.until("2026-03-06")
    assert (reviews.get().effective_date, week.last()[0]) == (day("2026-04-01"), "2026-03-05")


def test_the_approver_reads_how_far_a_changed_history_reaches(week):
    week.tell(history=[{"index": NIKKEI, "date": "2027-03-02", "code": code(3), "change": "factor", "factor": 1}])
    assert "now reaches 2027-03-02" in str(week.holds()[0].cause)


def test_tomorrows_wrong_share_count_reaches_neither_the_open_nor_the_intraday_values(week):
    index = INDICES[EX_FINANCIALS]

    def at_the_open():
        view = PublicView.of(index)
        return view.next_open(view.closes().last()).stakes[code(1)].quantity

    week.tell(shares=[{"date": THURSDAY, "code": code(1), "shares": 999 * 10**9}])
    live.receive([Tick(clock.now().replace(hour=9, tzinfo=None), code(1), Decimal(1010), TickKind.TRADE)])
    assert (at_the_open(), live.values(index, THURSDAY)) == (999 * 10**6, [])
    week.release(EX_FINANCIALS, by=week.colleague)
    assert at_the_open() == 999 * 10**9
    assert live.values(index, THURSDAY)
    week.until("2026-03-06")
    assert week.last(EX_FINANCIALS)[0] == "2026-03-05"


def test_an_addition_whose_shares_change_unit_after_its_notice_is_held(week):
    new = {"date": "2026-03-05", "code": "9001"}
    listing = {"name": "New", "market": "prime", "tse_sector": "3650", "topix": "yes", "date": "2026-03-16"}
    week.price["9001"] = 1000
    week.tell(securities=[new | listing], shares=[new | {"shares": 10**8}])
    week.out(week.event(EX_FINANCIALS))
    week.tell(shares=[new | {"shares": 10**11}])
    week.until("2026-03-10")
    week.until("2026-03-17")
    week.release(EX_FINANCIALS, by=week.staff)
    assert (week.last(EX_FINANCIALS)[0], checks(week, EX_FINANCIALS)) == ("2026-03-13", {Check.QUANTITY})


def test_one_release_by_an_approver_carries_on_past_a_withdrawn_change(week):
    week.alert(code(4), "2026-03-05")
    removal = week.event(NIKKEI)
    for person in (week.staff, week.colleague):
        starting.withdraw(person, removal, removal.revision_number, "Not needed")
    week.until("2026-03-16")
    assert week.last()[0] == "2026-03-11"
    week.release(NIKKEI, by=week.approver)
    week.until("2026-03-18")
    assert (week.last()[0], week.holds(), week.open()) == ("2026-03-17", [], [])


def test_a_review_that_is_moved_and_published_lets_the_held_closes_go_on(week):
    review = week.review()
    week.until("2026-04-03")
    assert week.last()[0] == "2026-03-31"
    week.out(week.choose(review, "move_date", date="2026-04-20"))
    week.until("2026-04-22")
    assert (week.last()[0], week.holds(), week.open(), len(week.members())) == ("2026-04-21", [], [], 225)


def test_the_import_command_can_name_the_person_who_then_cannot_release_alone(week, tmp_path):
    (path := tmp_path / "shares.csv").write_text(f"date,code,shares\n2026-03-05,{BANKS[14]},914000000000\n")
    with pytest.raises(CommandError, match="No member of staff"):
        call_command("import", path, "--by", "approver")
    call_command("import", path, "--by", "colleague", stdout=StringIO(), stderr=StringIO())
    week.work()
    week.release(DIVIDEND, by=week.colleague)
    assert [hold.requested_by for hold in week.holds(DIVIDEND)] == [week.colleague]
