"""Who can let a doubtful close out, and what no one person can do. The thresholds are tested with the calculation."""

from datetime import date
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import call_command

from calculation.levels.gate.doubts import Check
from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.announcements.models import OutgoingMail
from reviews.committee.agenda import chores_for
from reviews.core.models import AuditEntry
from reviews.core.roles import Role
from reviews.levels.models import Misstatement
from reviews.levels.public import PublicView
from reviews.market.importing.reverting import revert
from reviews.market.importing.tables import CLOSURES
from reviews.market.loading import import_tables
from tests.support.desk import BANKS, code
from tests.support.editions import amend
from tests.support.week import ALL, DIVIDEND, EX_FINANCIALS, NIKKEI, TOP10, day
from tests.weeks.test_closes import overfill

THURSDAY = day("2026-03-05")


def checks(week, index):
    return {hold.check_failed for hold in week.holds(index)}


def last_days(week):
    return {week.last(index)[0] for index in ALL}


def test_morning_prices_wait_until_each_is_stated_again_after_the_close(week):
    week.tell(prices=week.rows(THURSDAY))
    with pytest.raises(Refusal, match="open until 15:30"):
        week.release(NIKKEI, by=week.approver)
    week.at("2026-03-05 15:30")
    week.price[code(1)] = 1010
    week.tell(prices=week.rows(THURSDAY, {code(1)}))
    assert (last_days(week), checks(week, NIKKEI)) == ({"2026-03-04"}, {Check.MARKET_OPEN})
    week.release(TOP10, by=week.colleague)
    assert week.last(TOP10)[0] == "2026-03-05"
    week.tell(prices=week.rows(THURSDAY))
    assert (last_days(week), week.last()[1]) == ({"2026-03-05"}, Decimal("22501.00"))


def test_the_release_of_ones_own_data_is_a_request_that_a_second_person_confirms(week):
    week.moves["2026-03-05"] = {BANKS[0]: 1200}
    week.moves["2026-03-06"] = {BANKS[1]: 1200}
    week.until("2026-03-09")
    OutgoingMail.objects.all().delete()
    week.release(TOP10, by=week.staff)
    assert (week.last(TOP10)[0], week.holds(TOP10)[0].requested_by) == ("2026-03-04", week.staff)
    assert set(OutgoingMail.objects.values_list("recipient", flat=True)) == {week.colleague.email, week.approver.email}
    assert [str(chore.what) for chore in chores_for(week.approver)] == [
        "Confirm the release of the close of Nikkei Bank Stock Top 10 for 2026-03-05."
    ]
    with pytest.raises(Refusal, match="waits for someone else"):
        week.release(TOP10, by=week.staff)
    week.release(TOP10, by=week.approver)
    steps = AuditEntry.objects.filter(action__startswith="hold.release").values_list("action", "actor")
    assert list(steps) == [("hold.release_requested", week.staff.pk), ("hold.released", week.approver.pk)]
    # The next day came in the same file, which is by now older than the last close.
    week.release(TOP10, by=week.staff)
    assert week.last(TOP10) == ("2026-03-05", Decimal("10200.00"))


def test_a_dividend_is_its_authors_however_long_ago_it_came_and_not_the_price_loaders(week):
    dividend = {"code": BANKS[0], "record_date": "2026-03-09", "ex_date": "2026-03-06", "estimate": 300}
    import_tables(by=week.colleague, dividends=[dividend])
    week.until("2026-03-06")
    week.until("2026-03-09")
    week.release(TOP10, by=week.colleague)
    week.release(DIVIDEND, by=week.staff)
    assert (checks(week, TOP10), week.last(DIVIDEND)[0]) == ({Check.DIVIDEND}, "2026-03-06")


def test_the_publishers_level_lifts_the_hold_and_the_right_share_count_another(week):
    week.tell(shares=[{"date": THURSDAY, "code": code(1), "shares": 999}])
    week.moves["2026-03-05"] = {BANKS[0]: 1200}
    week.until("2026-03-06")
    assert (checks(week, TOP10), checks(week, EX_FINANCIALS)) == ({Check.STOCK_MOVE}, {Check.QUANTITY})
    week.tell(
        levels=[{"index": TOP10, "date": THURSDAY, "level": 10200}],
        shares=[{"date": THURSDAY, "code": code(1), "shares": 999 * 10**6}],
    )
    assert (week.last(TOP10)[0], week.last(EX_FINANCIALS)[0]) == ("2026-03-05", "2026-03-05")


def test_a_back_dated_split_cannot_take_the_bank_top_10_to_19_000(week):
    false = week.load(actions=[{"code": BANKS[1], "action": "split", "date": "2026-03-02", "ratio": 10}])
    week.work()
    assert checks(week, TOP10) == {Check.RESTATED}
    week.until("2026-03-06")
    week.release(TOP10, by=week.staff)
    assert week.last(TOP10) == ("2026-03-04", Decimal("10000.00"))
    revert(week.staff, false, "A slip")
    week.work()
    assert week.last(TOP10) == ("2026-03-05", Decimal("10000.00"))
    assert not Misstatement.objects.standing().exists()


def test_a_new_divisor_under_published_closes_needs_an_approver_who_did_not_load_it(week):
    week.approver.set_roles([Role.STAFF, Role.APPROVER])
    import_tables(by=week.approver, openings=[{"index": TOP10, "date": "2026-01-30", "divisor": 526_315_789}])
    week.until("2026-03-05")
    view = PublicView.of(INDICES[TOP10])
    assert view.next_open(view.closes().last()).divisor == 1_000_000_000
    week.until("2026-03-06")
    assert checks(week, TOP10) == {Check.TAKE_OVER, Check.RESTATED}
    week.release(TOP10, by=week.approver)
    assert week.last(TOP10) == ("2026-03-04", Decimal("10000.00"))
    week.release(TOP10, by=week.colleague)
    assert week.last(TOP10) == ("2026-03-05", Decimal("19000.00"))
    week.until("2026-03-09")
    assert (week.last(TOP10)[0], week.holds(TOP10)) == ("2026-03-06", [])


def test_a_back_dated_sector_cannot_take_a_stock_out_of_a_derived_list(week):
    week.tell(securities=[{"date": "2025-01-06", "code": code(301), "tse_sector": "7200"}])
    week.until("2026-03-06")
    assert (week.last(EX_FINANCIALS)[0], checks(week, EX_FINANCIALS)) == ("2026-03-04", {Check.UNANNOUNCED})


def test_two_members_of_staff_cannot_release_226_stocks_and_an_approver_can(week, client):
    overfill(week)
    week.until("2026-04-03")
    assert checks(week, NIKKEI) == {Check.COUNT, Check.UNPUBLISHED}
    client.force_login(week.staff)
    page = client.get(week.holds()[0].get_absolute_url()).text
    assert week.open()[0].get_absolute_url() in page
    assert "needs an approver" in page
    week.release(NIKKEI, by=week.staff)
    with pytest.raises(Refusal, match="waits for someone else"):
        week.release(NIKKEI, by=week.colleague)
    assert week.last()[0] == "2026-03-31"
    week.release(NIKKEI, by=week.approver)
    assert week.last()[0] == "2026-04-02"


def test_a_day_filled_in_behind_later_closes_passes_the_same_checks(week):
    week.tell(closures=[{"date": "2026-03-06", "kind": "closure"}])
    week.until("2026-03-11")
    week.cancel(CLOSURES, date=day("2026-03-06"))
    week.tell(
        prices=[
            row | {"close": 1300, "high": 1300} if row["code"] == BANKS[0] else row
            for row in week.rows(day("2026-03-06"))
        ]
    )
    assert ("2026-03-06" in week.levels(EX_FINANCIALS), checks(week, TOP10)) == (True, {Check.STOCK_MOVE})
    week.tell(prices=week.rows(day("2026-03-06")))
    week.until("2026-03-12")
    assert (week.levels(TOP10)["2026-03-06"], last_days(week)) == (10000, {"2026-03-11"})


def test_an_office_that_signs_off_every_close_does_so_in_twos(week):
    amend(INDICES[TOP10], THURSDAY, sign_off=True)
    week.until("2026-03-09")
    week.release(TOP10, by=week.staff)
    assert (week.last(TOP10)[0], week.last()[0]) == ("2026-03-04", "2026-03-06")
    week.release(TOP10, by=week.colleague)
    assert [(hold.date, hold.check_failed) for hold in week.holds(TOP10)] == [(date(2026, 3, 6), Check.SIGN_OFF)]


def test_a_history_row_dated_next_year_is_named_and_hides_no_later_cause(week, tmp_path):
    (tmp_path / "history.csv").write_text(f"index,date,code,change,factor\n{NIKKEI},2027-03-02,{code(3)},factor,1\n")
    out, warnings = StringIO(), StringIO()
    call_command("import", tmp_path / "history.csv", "--dry-run", stdout=out, stderr=warnings)
    assert (
        "after today: 2027-03-02 1003. It settles the reviews effective 2026-04-01, 2026-10-01" in warnings.getvalue()
    )
    assert "the close of 2026-03-05 will be held" in out.getvalue()
    week.tell(history=(tmp_path / "history.csv").read_text())
    week.release(NIKKEI, by=week.approver)
    week.alert(code(4), "2026-03-05")
    week.until("2026-03-16")
    assert (week.last()[0], checks(week, NIKKEI)) == ("2026-03-11", {Check.UNPUBLISHED})
    assert ("2026-03-12", code(4)) in {
        (str(change.date), change.code) for change in week.event(NIKKEI).revision.outcome.changes
    }
