"""What a notice says is what the index does, and nothing is public before it."""

from contextlib import suppress
from decimal import Decimal

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.announcements.models import Notice
from reviews.indices.editions import approve_edition, enter_edition
from reviews.market.importing.tables import ACTIONS
from tests.support.desk import BANKS, CLIMBER, changes_of, code
from tests.support.week import EX_FINANCIALS, NIKKEI, TOP10, Week, day, heavy

SPIN_OFF = {
    "code": code(3),
    "action": "spin_off",
    "date": "2026-03-12",
    "ratio": 1,
    "price": 200,
    "new_code": "9001",
    "new_listing_date": "2026-03-16",
}


def test_a_spun_off_company_enters_no_close_without_a_notice(week):
    week.tell(actions=[SPIN_OFF])
    week.moves["2026-03-12"] = {code(3): 800}
    week.until("2026-03-13")
    assert "2026-03-12" not in week.levels()


def test_new_terms_of_a_spin_off_raise_a_correction(week):
    week.tell(actions=[SPIN_OFF])
    week.out(week.event(NIKKEI))
    week.fix(ACTIONS, {"code": code(3)}, date=day("2026-03-19"), new_listing_date=day("2026-03-25"), ratio=Decimal(2))
    assert week.open()


def test_a_visitor_cannot_read_an_unpublished_spin_off(week, client):
    company = {"date": "2026-03-05", "code": "9001", "name": "SecretCo", "market": "prime", "listed_on": "2026-03-16"}
    week.tell(securities=[company], actions=[SPIN_OFF | {"announced_on": "2026-03-09"}])
    urls = ["/indices/nikkei225/constituents/?on=2026-03-12", "/api/v1/indices/nikkei225/constituents?on=2026-03-12"]
    assert [url for url in urls if b"SecretCo" in client.get(url).content] == []


def test_a_notice_names_a_stock_as_it_is_on_the_day(week):
    week.tell(securities=[{"date": "2026-10-01", "code": code(4), "name": "FutureName"}])
    week.alert(code(4), "2026-03-05")
    week.out(week.event(NIKKEI))
    assert "FutureName" not in Notice.objects.get().title


def test_a_split_on_the_reviews_day_is_not_lost(cast, time_machine):
    week = Week(cast, time_machine, heavy)
    week.tell(
        actions=[{"code": code(3), "action": "split", "date": "2026-04-01", "ratio": 5, "announced_on": "2026-02-10"}]
    )
    split = week.event(NIKKEI)
    with suppress(Refusal):
        week.out(week.review())
    split.refresh_from_db()
    assert week.members(on="2026-04-01")[code(3)].factor == 5 or split.is_open


def test_no_notice_goes_out_that_the_facts_on_file_would_correct_at_once(week):
    week.until("2026-11-05")
    week.tell(
        actions=[{"code": BANKS[0], "action": "split", "date": "2026-11-26", "ratio": 3, "announced_on": "2026-11-04"}]
    )
    with suppress(Refusal):
        week.out(week.review(TOP10, "2026-10-30"))
    assert not Notice.objects.exists() or week.members(TOP10, "2026-11-30")[BANKS[0]].factor == 2_994_000_000


def test_a_split_cancelled_and_entered_again_is_applied_once(week):
    week.tell(actions=[{"code": code(3), "action": "split", "date": "2026-03-23", "ratio": 5}])
    week.out(week.event(NIKKEI))
    week.cancel(ACTIONS, code=code(3))
    week.tell(actions=[{"code": code(3), "action": "split", "date": "2026-03-24", "ratio": 5}])
    with suppress(Refusal):
        week.out(week.event(NIKKEI))
    assert 25 not in [change.holding.factor for each in week.open() for change in each.revision.outcome.changes]


def test_a_review_that_missed_its_day_can_be_given_another(week):
    review = week.review()
    week.until("2026-04-02")
    week.choose(review, "move_date", date="2026-04-20")
    assert ("2026-04-20", "add", CLIMBER) in changes_of(review)


def test_a_review_that_missed_its_day_reserves_no_stock(week):
    week.review()
    week.until("2026-04-02")
    week.alert(code(4), "2026-04-02")
    assert ("2026-04-09", "add", CLIMBER) in changes_of(week.event(NIKKEI))


def test_the_back_test_equals_an_office_that_approves_everything(week):
    review = week.review()
    week.alert(code(4), "2026-03-05")
    week.out(week.event(NIKKEI))
    week.out(review)
    week.moves["2026-03-17"] = {CLIMBER: 3600}
    week.until("2026-04-03")
    assert week.last() == ("2026-04-02", week.backtest().closes()[-1].reading.level)


def test_a_back_dated_edition_does_not_delete_a_stock_twice(week):
    week.alert(code(4), "2026-03-05")
    week.out(week.event(EX_FINANCIALS))
    week.until("2026-03-17")
    edition = enter_edition(
        week.cast["administrator"], INDICES[EX_FINANCIALS], day("2026-03-01"), {"designation_delay": 2}, "A test"
    )
    approve_edition(week.approver, edition)
    week.until("2026-03-19")
    assert (week.holds(EX_FINANCIALS), week.open(EX_FINANCIALS)) == ([], [])


def test_a_reused_code_joins_as_a_new_company(week):
    stock = code(301)
    week.tell(
        designations=[{"code": stock, "designation": "delisting", "designated_on": "2026-03-05"}],
        actions=[{"code": stock, "action": "delisting", "date": "2026-03-23"}],
    )
    week.out(week.event(EX_FINANCIALS))
    week.moves["2026-03-23"] = {stock: None}
    week.until("2026-05-12")
    week.tell(
        securities=[
            {
                "date": "2026-05-20",
                "code": stock,
                "name": "New",
                "market": "prime",
                "topix": "yes",
                "listed_on": "2026-05-20",
            }
        ]
    )
    assert week.open(EX_FINANCIALS)
