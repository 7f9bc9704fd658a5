from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from reviews.committee.checklist import unchecked_items
from reviews.committee.lookup import READ
from reviews.committee.models import Proposal
from reviews.core import audit
from tests.support.desk import BANKS, CLIMBER, LAGGARD, code

HTMX = {"HX-Request": "true"}


def address(route, proposal):
    return reverse(f"committee:{route}", args=[proposal.pk])


def text(response):
    return unescape(response.text)


@pytest.fixture
def sign_in(client, cast):
    return lambda role: client.force_login(cast[role])


def test_an_outsider_gets_the_same_refusal_whether_or_not_the_proposal_exists(client, sign_in, office, review):
    office.make_ready(review)
    assert client.get(address("detail", review)).status_code == 302

    sign_in("analyst")
    assert client.get(address("detail", review)).status_code == client.get("/proposals/999999/").status_code == 403
    assert client.post(address("approve", review), {"revision": 1}).status_code == 403
    assert client.get("/").templates[0].name == "announcements/front_page.html"
    review.refresh_from_db()
    assert review.state == "checked"


def test_the_page_shows_candidates_beside_the_ranking_and_logs_one_reading(client, sign_in, cast, review):
    sign_in("auditor")
    client.get(address("detail", review))
    page = text(client.get(address("detail", review)))

    assert all(words in page for words in (CLIMBER, LAGGARD, "Company 10", "2026-03-17", "Technology", "Under embargo"))
    assert address("check", review) not in page
    assert [entry.actor for entry in audit.entries_about(review).filter(action=READ)] == [cast["auditor"]]
    assert "Read the proposal" in text(client.get(address("record", review)))


def test_ticking_an_item_redraws_its_cell_and_the_count(client, sign_in, review):
    sign_in("staff")
    items = unchecked_items(review.revision)

    response = client.post(address("check", review), {"revision": 1, "item": items[0]}, headers=HTMX)

    assert "Checked" in response.text
    assert f"1 of {len(items)} checked" in response.text
    assert "<html" not in response.text


def test_a_stale_form_is_refused_and_keeps_what_was_typed(client, sign_in, office, review):
    sign_in("approver")
    office.make_ready(office.choose(review, "halve", CLIMBER))

    response = client.post(address("approve", review), {"revision": 1, "comment": "<b>Long thought</b>"}, headers=HTMX)

    assert "now at revision 2" in response.text
    assert "&lt;b&gt;Long thought" in response.text
    assert 'name="revision" value="1"' in response.text


def test_staff_replace_a_candidate_through_the_options_form(client, sign_in, review):
    sign_in("staff")
    form = f"{address('choose', review)}?option=replace&code={CLIMBER}"
    assert client.get(form).status_code == 200

    client.post(form, {"revision": 1, "input_stock": code(226), "reason": "A better fit"})

    review.refresh_from_db()
    assert {change.code for change in review.revision.outcome.changes} == {code(226), LAGGARD}
    assert "A better fit" in text(client.get(address("detail", review)))


def test_minutes_come_back_as_a_download(client, sign_in, review):
    sign_in("committee")
    upload = SimpleUploadedFile("議事録.html", b"<script>1</script>")
    client.post(address("minutes", review), {"revision": 1, "held_on": "2026-03-04", "file": upload})

    response = client.get(reverse("committee:minutes_file", args=[review.pk, review.minutes.get().pk]))

    assert response.content == b"<script>1</script>"
    assert response["Content-Disposition"].startswith("attachment")


def test_the_home_page_shows_what_waits_and_an_overdue_proposal_shows_everywhere(client, sign_in, review, travel):
    sign_in("staff")
    home = client.get("/")
    assert home.context["waiting"] == [review]
    assert "8 business days left" in home.text

    travel("2026-03-18T09:00")
    sign_in("auditor")
    assert "Overdue" in client.get(reverse("committee:events")).text


def test_an_events_page_shows_all_four_indices(client, sign_in, office):
    office.learn(designations=[{"code": BANKS[0], "designation": "alert", "designated_on": "2026-03-05"}])
    sign_in("committee")
    ref = office.event("nikkei225").facts.get().ref

    page = client.get(reverse("committee:event", args=[ref]))

    dates = [[str(desk.proposal.effective_date) for desk, _ in effect.proposals] for effect in page.context["effects"]]
    assert dates == [["2026-03-12"], ["2026-03-12"], ["2026-03-11"], []]
    assert "No effect" in page.text
    assert reverse("committee:event", args=[ref]) in client.get(reverse("committee:events")).text


def test_a_batch_is_checked_as_one_and_its_pages_take_no_more_queries_for_more_rows(client, sign_in, office):
    def queries(page):
        client.get(page)
        with CaptureQueriesContext(connection) as captured:
            assert client.get(page).status_code == 200
        return len(captured)

    def leave(day, ranks):
        office.learn("ex-financials", securities=[{"date": day, "code": code(rank), "topix": "no"} for rank in ranks])
        return office.event("ex-financials")

    sign_in("staff")
    small = leave("2026-03-30", [1])
    lists = [reverse(f"committee:{route}") for route in ("home", "list", "events")]
    before = [queries(page) for page in (address("detail", small), *lists)]
    large = leave("2026-03-31", range(3, 200, 2))
    assert [queries(page) for page in (address("detail", large), *lists)] == before

    client.post(address("check", large), {"revision": 1, "all_changes": ""})
    assert large.revision.checks.count() == 99


def test_staff_start_a_review_from_the_list_of_base_dates(client, sign_in, office):
    sign_in("staff")
    response = client.post(reverse("committee:new"), {"review": "nikkei225 2026-01-30"}, follow=True)

    assert response.context["proposal"] == Proposal.objects.get()
    assert "Waiting for a worker" in response.text
