"""From an empty site to its first review."""

import pytest

from reviews.committee.models import Proposal
from reviews.committee.offers import offers
from reviews.core import jobs
from tests.support.desk import CLIMBER, TODAY, Office, office_tables


@pytest.fixture
def empty(cast, client, time_machine):
    time_machine.move_to(TODAY)
    client.force_login(cast["staff"])
    return Office(cast)


def to_do(client):
    return [str(step.title) for step in client.get("/").context["first_steps"] if not step.is_done]


def obstacle_of_the_225():
    offer = offers()[0]
    assert offer.reviews == ()
    return str(offer.obstacle)


def test_each_step_leads_to_the_next_and_the_last_to_a_review(empty, client):
    tables = office_tables()
    assert to_do(client) == ["Load the listed issues", "Load the prices", "Load an index’s starting state"]
    assert "/proposals/new/" not in client.get("/").text
    page = client.get("/proposals/new/").text
    assert "Its starting state has not been loaded" in page
    assert "<select" not in page + client.get("/backtests/").text

    empty.load(**{name: rows for name, rows in tables.items() if name != "prices"})
    assert to_do(client) == ["Load the prices"]
    assert "needs prices up to that day" in client.get("/").text
    assert "Choose the review" not in client.get("/").text

    empty.load(prices=tables["prices"])
    assert to_do(client) == []
    assert "Choose the review" in client.get("/").text

    client.post("/proposals/new/", {"review": "nikkei225 2026-01-30"})
    jobs.run_queued()
    assert "first_steps" not in client.get("/").context


def test_every_review_on_offer_can_be_calculated_and_every_other_index_says_why_not(office):
    for offer in offers():
        assert bool(offer.reviews) != bool(offer.obstacle)
        for timing in offer.reviews:
            assert office.calculated_review(offer.index.slug, timing.base_date).state == Proposal.State.CALCULATED
    assert Proposal.objects.exists()


def test_an_uncovered_event_is_offered_only_on_an_index_with_a_starting_state(empty, client):
    tables = office_tables()
    for name in ("openings", "constituents"):
        tables[name] = [row for row in tables[name] if row["index"] == "nikkei225"]
    empty.load(**tables)

    offered = client.get("/proposals/new/").context["uncovered"].fields["index"].choices
    for index in ("bank-top10", "nikkei225"):
        client.post("/proposals/new/", {"index": index, "reason": "A bank has failed"})

    assert [slug for slug, _name in offered] == [Proposal.objects.get().index] == ["nikkei225"]


def test_the_page_says_when_loaded_history_settles_the_review(office, client):
    office.load(history=[{"index": "nikkei225", "date": "2026-04-01", "code": CLIMBER, "change": "add", "factor": 1}])
    client.force_login(office.staff)

    reason = obstacle_of_the_225()

    assert "history reaches 2026-04-01, so it already settles the review of 2026-01-30" in reason
    assert reason.endswith("opens by itself on 2026-07-31.")
    for page in ("/", "/proposals/new/"):
        assert reason in client.get(page).text


@pytest.mark.parametrize(
    ("taken_over", "reason"),
    [("2026-02-02", "needs the constituents of that day"), ("2026-04-01", "of 2026-04-01 includes it")],
)
def test_a_starting_state_from_after_the_base_date_is_named_as_the_cause(empty, taken_over, reason):
    tables = office_tables()
    for row in tables["openings"] + tables["constituents"]:
        row["date"] = taken_over
    empty.load(**tables)

    assert reason in obstacle_of_the_225()
