"""Every review and schedule step of the shared cases."""

import json
from datetime import date
from decimal import Decimal
from functools import cache

import msgspec
import pytest

from calculation.choices import Choice
from calculation.facts import Facts
from calculation.holdings import ChangeKind, Membership
from calculation.messages import Refusal
from calculation.outcome import Outcome
from calculation.registry import INDICES
from tests.support.cases import SHARED, case_situation, needs_shared

pytestmark = needs_shared
situation_of = cache(case_situation)


def steps(command):
    found = [
        pytest.param(path.parent.name, step, id=f"{path.parent.name}: {step['run']}")
        for path in sorted(SHARED.glob("cases/*/steps.json"))
        for step in json.loads(path.read_text())
        if step["run"].startswith(command)
    ]
    return found or [pytest.param(None, None)]


def lists_of(outcome):
    def changed(kind):
        return {
            each.code: {"reason": each.reason.key, "factor": each.holding and each.holding.factor}
            for each in outcome.changes
            if each.kind == kind
        }

    return {
        "additions": changed(ChangeKind.ADD),
        "deletions": changed(ChangeKind.DELETE),
        "constituents": {
            each.code: msgspec.to_builtins(each, builtin_types=[Decimal]) for each in outcome.constituents
        },
        "ranking": {each.code: {"rank": each.rank} for each in outcome.ranking.standings if each.rank},
    }


def assert_list(found, key, expected):
    if key.endswith("#"):
        assert len(found) == expected
    elif key.endswith("-"):
        assert not found.keys() & set(expected)
    else:
        assert found.keys() >= expected.keys() if key.endswith("+") else found.keys() == expected.keys()
        for code, fields in expected.items():
            wanted = {
                name: Decimal(v) if v and name in {"factor", "capping_ratio"} else v for name, v in fields.items()
            }
            assert {name: found[code][name] for name in fields} == wanted, code


@pytest.mark.parametrize(("case", "step"), steps("review"))
def test_a_review_gives_the_answer_of_its_case(case, step):
    index, situation = situation_of(case)
    situation = index.as_if_adopted(situation, step["run"].partition("--edition ")[2] or None)
    base_date = date.fromisoformat(step["run"].split()[2])
    if "refused" in step:
        with pytest.raises(Refusal, match=step["refused"]):
            index.reviews.review(situation, base_date)
        return
    outcome = index.reviews.review(situation, base_date)
    lists = lists_of(outcome)
    for key, expected in step["is"].items():
        if (name := key.rstrip("+-#")) in lists:
            assert_list(lists[name], key, expected)
        else:
            assert str(getattr(outcome.timing, key)) == expected
    assert msgspec.json.decode(msgspec.json.encode(outcome), type=Outcome) == outcome


@pytest.mark.parametrize(("case", "step"), steps("schedule"))
def test_a_schedule_gives_the_answer_of_its_case(case, step):
    _, slug, year, _ = step["run"].split()
    index = INDICES[slug]
    timings = index.reviews.schedule(index.situation(Facts(), Membership()), int(year))
    names = ("base_date", "announce_by", "effective_date")
    assert [{name: str(getattr(timing, name)) for name in names} for timing in timings] == step["is"]


def test_dropping_the_optional_swap_leaves_the_review_that_nikkei_published():
    index, situation = situation_of("real-nikkei225")
    outcome = index.reviews.review(situation, date(2026, 1, 30), [Choice("drop", "3563")])
    assert {(each.kind.value, each.code) for each in outcome.changes} == {
        ("add", "285A"),
        ("add", "7532"),
        ("delete", "6674"),
        ("delete", "6952"),
        ("factor", "6857"),
    }
