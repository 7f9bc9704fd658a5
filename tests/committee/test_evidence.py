"""A row's working names the import and the file, or the notice, that each input came from."""

from dataclasses import replace
from datetime import date
from html import unescape
from pathlib import Path

import pytest
from django.core.management import call_command
from django.urls import reverse

from calculation.working.lines import Origin, Source
from reviews.committee.checklist import change_item
from reviews.committee.evidence import evidence_for
from reviews.market.known import latest_import_id
from reviews.market.provenance import deliveries_of
from tests.announcements import kinds
from tests.support.desk import CLIMBER, code, price_row

HTMX = {"HX-Request": "true"}


def change_to(stock, proposal):
    return next(change for change in proposal.revision.outcome.changes if change.code == stock)


@pytest.fixture
def open_row(client, cast):
    def get(proposal, change, role="staff", **query):
        client.force_login(cast[role])
        query = {"revision": proposal.revision_number, "item": change_item(change), **query}
        return client.get(reverse("committee:working", args=[proposal.pk]), query, headers=HTMX)

    return get


def test_a_price_comes_from_the_import_that_last_changed_it_and_not_from_one_that_rewrote_its_month(office):
    def imports(stock, import_id=None):
        source = Source.on(Origin.PRICES, stock, date(2026, 1, 30))
        return [delivery.imported.pk for delivery in deliveries_of(source, import_id or latest_import_id())]

    first = latest_import_id()
    office.load(prices=[price_row("2026-01-30", 1) | {"close": 1005}])
    corrected = latest_import_id()
    office.load(prices=[price_row("2026-01-28", 1)])

    assert (imports(code(1)), imports(code(2)), imports("")) == ([corrected], [first], [first, corrected])
    assert imports(code(1), first) == [first]


def test_of_an_imports_files_only_those_that_cover_the_day_are_named(office, tmp_path):
    for day in ("2026-02-02", "2026-02-03"):
        (tmp_path / f"{day}.csv").write_text(f"date,code,close\n{day},{code(1)},1000\n")
    call_command("import", str(tmp_path))

    def files(first, last):
        (delivery,) = deliveries_of(Source(Origin.PRICES, code(1), date(2026, 2, first), date(2026, 2, last)), latest)
        return [Path(name).name for name in delivery.files]

    latest = latest_import_id()
    assert (files(3, 3), files(2, 3)) == (["2026-02-03.csv"], ["2026-02-02.csv", "2026-02-03.csv"])


def test_a_row_shows_its_formula_its_sources_its_days_and_its_interpretation(open_row, review):
    change = change_to(CLIMBER, review)

    page = unescape(open_row(review, change).text)

    assert "1% × 225,000 ÷ 3,000 = 0.75, rounded down to 0.7" in page
    assert reverse("market:import", args=[latest_import_id()]) in page
    assert "prices.csv" in page
    assert "securities.csv" not in page
    assert "at least 10, so the last day to publish is 2026-03-17" in page
    assert "Nikkei publishes no formula" in page
    assert 'name="note"' in page
    assert 'name="note"' not in open_row(review, change, "auditor").text
    assert open_row(review, change, revision=0)["HX-Redirect"] == review.get_absolute_url()


def test_a_factor_comes_from_the_starting_state_or_from_the_proposal_that_set_it(office):
    def origin(proposal):
        ((_figure, provenance),) = evidence_for(proposal.revision, change_to(code(3), proposal)).inputs
        return [delivery.files for delivery in provenance.deliveries], provenance.proposals

    first = kinds.split(office, "nikkei225")
    second = kinds.action(office, "nikkei225", "split", "2026-04-06", ratio=2)
    assert origin(first) == ([("constituents.csv",)], ())
    assert origin(second) == ([], (first,))

    office.publish(first)
    office.scan("nikkei225")
    second.refresh_from_db()
    assert origin(second) == ([], (first,))


def test_a_correction_shows_what_was_published_and_its_cause_as_corrected(open_row, office):
    correction = kinds.correction(office, "nikkei225")

    page = open_row(correction, change_to(code(3), correction)).text

    assert all(words in page for words in ("As published for 2026-03-30", "2026-04-06", "Entered by hand"))


def test_a_revision_without_a_working_gets_one_only_if_its_inputs_still_give_the_change(review):
    revision, change = review.revision, change_to(CLIMBER, review)
    stored = evidence_for(revision, change)
    revision.outcome = replace(revision.outcome, workings=())

    replayed = evidence_for(revision, change)

    assert (replayed.working, replayed.is_replayed, stored.is_replayed) == (stored.working, True, False)
    assert evidence_for(revision, replace(change, date=date(2026, 4, 2))).working.steps == ()
