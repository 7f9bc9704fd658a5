import io
import json
from datetime import date

import pytest
from django.core.management import CommandError, call_command

from calculation.registry import INDICES
from reviews.indices.editions import approve_edition, enter_edition

pytestmark = pytest.mark.django_db


def run(*words):
    printed = io.StringIO()
    call_command(*words, stdout=printed)
    return printed.getvalue()


def test_schedule_prints_the_years_reviews_under_the_approved_editions(cast):
    longer = enter_edition(cast["administrator"], INDICES["nikkei225"], date(2026, 7, 1), {"review_notice": 11}, "Memo")
    approve_edition(cast["approver"], longer)
    assert json.loads(run("schedule", "nikkei225", "2026", "--json")) == [
        {"base_date": "2026-01-30", "announce_by": "2026-03-17", "effective_date": "2026-04-01"},
        {"base_date": "2026-07-31", "announce_by": "2026-09-11", "effective_date": "2026-10-01"},
    ]


def test_schedule_has_a_table_for_people():
    assert run("schedule", "bank-top10", "2026").splitlines()[1].split() == ["2026-10-30", "2026-11-13", "2026-11-30"]


def test_an_index_without_reviews_has_an_empty_schedule():
    assert json.loads(run("schedule", "ex-financials", "2026", "--json")) == []
    assert "no periodic review" in run("schedule", "ex-financials", "2026")


def test_constituents_have_weights_only_while_there_are_prices(market):
    lines = run("constituents", "nikkei225", "--on", "2026-07-31").splitlines()
    assert (lines[0], lines[-1], len(lines)) == (
        "code,name,factor,capping_ratio,weight",
        "1008,Stock 1008,2.0,,25.0000",
        8,
    )
    assert run("constituents", "nikkei225").splitlines()[-1] == "1008,Stock 1008,2.0,,"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("schedule dow 2026", "no index “dow”"),
        ("schedule nikkei225 99999", "Choose a year"),
        ("review nikkei225 9999-12-31", "Choose a year"),
        ("constituents nikkei225 --on 0001-01-01", "Choose a year"),
        ("constituents nikkei225 --on 31/07/2026", "not a date"),
        ("constituents nikkei225 --on 2026-01-29", "only from 2026-01-30"),
        ("constituents bank-top10", "Import its opening"),
    ],
)
def test_a_refusal_names_its_cause(market, words, cause):
    with pytest.raises(CommandError, match=cause):
        run(*words.split())
