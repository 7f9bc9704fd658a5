"""An overdue notice holds the closes, and its page's way forward lets them go on."""

from reviews.market.importing.tables import DESIGNATIONS
from tests.support.desk import BANKS, code
from tests.support.week import DIVIDEND, NIKKEI, day


def test_a_correction_left_alone_holds_the_close_until_it_is_published(week):
    week.alert(BANKS[0], "2026-03-05")
    week.out(week.event(DIVIDEND))
    week.fix(DESIGNATIONS, {"code": BANKS[0]}, designated_on=day("2026-03-06"))
    week.until("2026-03-16")
    assert week.last(DIVIDEND)[0] == "2026-03-10"

    week.out(*week.open(DIVIDEND))
    assert (week.last(DIVIDEND)[0], week.holds(DIVIDEND)) == ("2026-03-13", [])


def test_a_spin_off_that_missed_its_ex_date_enters_on_the_day_of_its_notice(week):
    terms = {"ratio": 1, "price": 200, "new_code": "9001", "new_listing_date": "2026-03-18"}
    week.tell(actions=[{"code": code(3), "action": "spin_off", "date": "2026-03-12", **terms}])
    week.moves["2026-03-12"] = {code(3): 800}
    week.until("2026-03-13")
    assert week.last()[0] == "2026-03-11"

    week.out(week.choose(week.event(NIKKEI), "move_date", date="2026-03-16"))
    week.until("2026-03-17")
    assert (week.last(), week.holds()) == (("2026-03-16", week.levels()["2026-03-11"]), [])
