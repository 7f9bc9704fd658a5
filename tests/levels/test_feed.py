from datetime import datetime

import pytest
from django.test import Client
from django.urls import reverse

from reviews.accounts import tokens
from reviews.accounts.models import Token
from reviews.core.clock import TOKYO
from reviews.levels import live
from reviews.levels.models import ReceivedTick

from .conftest import NIKKEI, levels, load_and_close, march, prices

TICKS = ["09:00:03,1111,132,trade", "09:00:08,2222,191,quote", "09:00:12,2222,,cancel", "09:00:18,1111,110,trade"]


@pytest.fixture
def post(closed, cast, time_machine):
    time_machine.move_to(datetime(2026, 3, 6, 9, 0, 21, tzinfo=TOKYO), tick=False)
    secret = tokens.issue(cast["staff"], "Feed", Token.Scope.TICKS)

    def send(*rows, secret=secret):
        body = "time,code,price,kind\n" + "".join(f"2026-03-06T{row}\n" for row in rows)
        headers = {"Authorization": f"Bearer {secret}"}
        return Client(enforce_csrf_checks=True).post(reverse("levels:feed"), body, "text/csv", headers=headers)

    return send


def values():
    return [str(each.level) for each in live.values(NIKKEI, march(6))]


@pytest.mark.parametrize("batches", [[[0, 1, 2, 3]], [[3], [1, 2], [0], [0, 1], [3]]])
def test_late_repeated_and_out_of_order_ticks_end_in_the_same_values(post, batches):
    for batch in batches:
        assert post(*(TICKS[number] for number in batch)).json() == {"received": len(batch)}
    assert values() == ["306.55", "312.55", "312.55", "300.55"]


def test_later_values_build_on_each_stocks_standing_price(post, time_machine):
    post(*TICKS)
    time_machine.move_to(datetime(2026, 3, 6, 9, 0, 26, tzinfo=TOKYO), tick=False)
    post("09:00:24,3333,261,trade")
    assert values()[-2:] == ["300.55", "306.55"]


def test_the_page_shows_the_range_and_keeps_itself_up_to_date(post, client):
    assert 'hx-trigger="every 5s"' in client.get(reverse("levels:index", args=["nikkei225"])).text
    post(*TICKS)
    panel = client.get(reverse("levels:live", args=["nikkei225"]))
    span = panel.context["range"]
    assert [str(each) for each in (span.open, span.high, span.low)] == ["306.55", "312.55", "300.55"]


def test_the_close_completes_the_days_values_and_later_ticks_leave_them_alone(post, time_machine):
    post(*TICKS)
    time_machine.move_to(datetime(2026, 3, 6, 16, tzinfo=TOKYO), tick=False)
    load_and_close(prices=prices(6, 120, 181, 250))
    post("09:00:04,1111,999,trade")
    assert (len(values()), values()[0]) == (3960, "306.55")


def test_a_false_split_moves_no_intraday_value(post):
    load_and_close(actions=[{"code": "1111", "action": "split", "date": march(6), "ratio": 10}])
    post("09:00:03,1111,121,trade")
    assert set(values()) == {levels()[5]}


def test_a_batch_with_a_bad_or_future_tick_stores_nothing(post):
    assert "Row 3" in post(TICKS[0], "09:00:04,1111,-5,trade").json()["error"]
    assert post(TICKS[0], "10:00:00,1111,100,trade").status_code == 400
    assert not ReceivedTick.objects.exists()


def test_only_a_live_token_for_ticks_is_let_in(post, cast):
    assert post(*TICKS, secret=tokens.issue(cast["staff"], "Reader", Token.Scope.READ)).status_code == 401
    tokens.revoke(Token.objects.get(name="Feed"), by=cast["staff"])
    assert post(*TICKS).status_code == 401
