"""The demo's whole story, as a fund sees it in the public files."""

import decimal
import io
import re
from contextlib import suppress
from functools import cache, partial
from types import SimpleNamespace

import pandas as pd
import pytest
from django.db import transaction
from django.test import Client, override_settings

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.committee.models import Proposal
from reviews.committee.scanning import scan
from reviews.core import clock
from reviews.core.roles import Role
from reviews.demo import seeding, tasks
from reviews.demo.accounts import account_of
from reviews.demo.generator.dates import CALENDAR, LAST_DAY, OPENING
from reviews.demo.generator.size import SMALL
from reviews.demo.generator.story import Story
from reviews.demo.office import Office
from reviews.demo.stops import morning_of, next_stop
from reviews.levels.closing import close_all
from tests.demo.fund import Fund
from tests.support.public import read_file
from tests.support.site import ROOT

pytestmark = pytest.mark.django_db

TOPIX_INDICES = {"banks-high-dividend", "ex-financials"}


def act_out_the_rest(market):
    """The office comes in after each piece of news and at each of the clock's stops, and publishes without delay."""
    office, news = Office(), {CALENDAR.next(known_on) for known_on, _record in Story(market.companies).news()}
    publish_what_may_go_out(office)
    while clock.today() < LAST_DAY:
        stops = [morning_of(day) for day in (*news, LAST_DAY) if day > clock.today()]
        with suppress(Refusal):
            stops.append(next_stop(account_of(Role.STAFF)))
        clock.move_to(min(stops))
        tasks.catch_up(None)
        scan()
        for review in Proposal.objects.filter(state=Proposal.State.DUE):
            office.calculate(review)
        publish_what_may_go_out(office)
    close_all()


def publish_what_may_go_out(office):
    for proposal in Proposal.objects.with_deadline():
        if proposal.timing.permits(clock.today()):
            office.publish(proposal)


@pytest.fixture(scope="module")
def site(market, django_db_setup, django_db_blocker, tmp_path_factory):
    """A visitor at the story's end, who fetches each file only once."""
    clock_file = tmp_path_factory.mktemp("demo") / "demo-clock"
    clock_file.touch()
    demo = override_settings(DEMO=True, DEMO_CLOCK_FILE=clock_file, RATE_LIMITS={"default": 10**6})
    with demo, django_db_blocker.unblock(), transaction.atomic(), pytest.MonkeyPatch.context() as patch:
        patch.setattr("reviews.demo.generator.market.generate", lambda _size: market)
        seeding.seed(SMALL)
        act_out_the_rest(market)
        yield SimpleNamespace(get=cache(Client().get))
        transaction.set_rollback(True)


def test_a_fund_is_told_of_every_change_in_time_and_recomputes_every_figure(site):
    days = CALENDAR.business_days(OPENING, CALENDAR.previous(LAST_DAY))
    with decimal.localcontext(prec=50):
        funds = [Fund(partial(read_file, site, index), is_topix=index in TOPIX_INDICES) for index in INDICES]
        assert [len(fund.closes) for fund in funds] == [len(days)] * len(INDICES)
        for number in range(1, len(days)):
            for fund in funds:
                assert fund.follow(number) == fund.closes[number]
    seen = set().union(*(fund.events_seen for fund in funds))
    assert seen == {"add", "delete", "factor", "split", "rights", "spin_off", "shares"}
    assert {dividend["kind"] for paid in funds[0].dividends.values() for dividend in paid} == {"estimate", "true_up"}


def test_the_manuals_example_agrees_with_every_close(site, monkeypatch, capsys):
    (example,) = re.findall(r"```python\n(.+?)```", (ROOT / "docs/daily-files.md").read_text("utf-8"), re.DOTALL)
    read_csv = pd.read_csv

    def read_from_the_site(address, **options):
        return read_csv(io.BytesIO(site.get(address.removeprefix("http://127.0.0.1:8000")).content), **options)

    monkeypatch.setattr(pd, "read_csv", read_from_the_site)
    exec(example, {})
    assert f"Every close up to {CALENDAR.previous(LAST_DAY)} agrees." in capsys.readouterr().out
