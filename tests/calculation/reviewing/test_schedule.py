from dataclasses import replace

import pytest

from calculation.calendar import Calendar
from calculation.facts import Facts
from calculation.holdings import Membership
from calculation.messages import Refusal
from calculation.nikkei225.review_parameters import SCHEDULE
from calculation.parameters import Amendment
from calculation.registry import INDICES
from calculation.situation import Situation
from tests.calculation.reviewing.world import Result, day, nikkei

EMPTY = Situation(Facts(), Membership())


@pytest.mark.parametrize(
    ("slug", "wrong", "right"),
    [
        ("nikkei225", "2026-01-31", "2026-01-30"),
        ("nikkei225", "2025-12-30", "2026-01-30"),
        ("nikkei225", "2022-01-31", "2022-07-29"),
        ("bank-top10", "2026-01-05", "2025-10-31"),
        ("banks-high-dividend", "2023-06-30", "2025-06-30"),
    ],
)
def test_a_wrong_base_date_is_refused_by_naming_the_right_one(slug, wrong, right):
    with pytest.raises(Refusal, match=right):
        INDICES[slug].reviews.review(EMPTY, day(wrong))


def test_no_review_is_scheduled_before_the_rules_start():
    assert SCHEDULE.in_year(EMPTY, 2021) == []
    assert [each.effective_date for each in SCHEDULE.in_year(EMPTY, 2022)] == [day("2022-10-03")]


def test_a_base_date_is_its_own_latest_and_next():
    assert SCHEDULE.latest_base_date(EMPTY, day("2026-01-30")) == day("2026-01-30")
    assert SCHEDULE.latest_base_date(EMPTY, day("2026-01-29")) == day("2025-07-31")
    assert SCHEDULE.next_review(EMPTY, day("2026-01-30")).effective_date == day("2026-04-01")
    assert SCHEDULE.next_review(EMPTY, day("2026-08-03")).effective_date == day("2027-04-01")


def test_closures_and_editions_move_the_dates():
    facts = Facts(calendar=Calendar(closures=frozenset({day("2026-04-01")})))
    situation = replace(EMPTY, facts=facts, amendments=(Amendment(day("2026-04-01"), {"review_notice": 2}),))
    timing = SCHEDULE.in_year(situation, 2026)[0]
    assert (timing.effective_date, timing.announce_by) == (day("2026-04-02"), day("2026-03-30"))


def test_a_preview_runs_the_next_review_on_any_business_day():
    world = nikkei("tTT TFF Fft ftf", base="2026-05-13")
    result = Result(world.index.reviews.preview(world.situation, world.base))
    assert (result.outcome.timing.base_date, result.outcome.timing.effective_date) == (world.base, day("2026-10-01"))
    assert list(result.additions) == ["01"]
    with pytest.raises(Refusal, match="Try 2026-05-15"):
        world.index.reviews.preview(world.situation, day("2026-05-16"))


def test_the_225_cannot_be_reviewed_without_constituents():
    with pytest.raises(Refusal, match="no constituents on 2026-01-30"):
        INDICES["nikkei225"].reviews.review(EMPTY, day("2026-01-30"))
