"""Each role takes its step on all of an event's proposals at once."""

from html import unescape

import pytest
from django.urls import reverse

from reviews.announcements.models import Notice
from reviews.committee import walks
from reviews.committee.models import Approval, Check, Proposal
from reviews.committee.services import covering
from tests.support.desk import BANKS, code

NOW = {"when": "now", "during_trading": "on"}


class EventPage:
    def __init__(self, client, cast, ref):
        self.client, self.cast, self.ref = client, cast, ref

    def open(self, role):
        self.client.force_login(self.cast[role])
        self.response = self.client.get(reverse("committee:event", args=[self.ref]))
        self.forms = {form.route: form for form in self.response.context["forms"]}
        return self

    def send(self, route, **typed):
        """Submit the form as the page drew it."""
        hidden = {field.name: field.value() for field in self.forms[route].hidden_fields()}
        return self.client.post(reverse(f"committee:{route}", args=[self.ref]), hidden | typed)


def states():
    return dict(Proposal.objects.filter(kind="event").values_list("index", "state"))


@pytest.fixture
def page(client, cast, office):
    office.learn(designations=[{"code": BANKS[0], "designation": "alert", "designated_on": "2026-03-05"}])
    return EventPage(client, cast, office.event("nikkei225").facts.get().ref)


def test_a_step_covers_the_proposals_that_are_ready_and_says_that_it_leaves_others_out(page):
    assert page.open("auditor").forms == page.open("approver").forms == {}
    page.open("staff").send("check_together", note="Against the exchange’s notice")

    assert set(Check.objects.values_list("note", flat=True)) == {"Against the exchange’s notice"}
    assert "leaves out the other proposals" in page.open("approver").response.text
    page.send("approve_together")
    assert states() == {"nikkei225": "in_committee", "bank-top10": "approved", "banks-high-dividend": "approved"}


def test_the_approver_is_shown_each_notice_and_approves_none_if_one_has_changed(page, office):
    page.open("staff").send("check_together")
    page.open("committee").send("opinion_together", stance="support")
    assert page.open("approver").response.text.count('<article class="panel draft"') == 3 * 2
    last = page.forms["approve_together"].proposals[-1]
    covering.write_covering_paragraph(office.staff, last, last.revision_number, {"en": "Added since", "ja": "追記"})

    refused = unescape(page.send("approve_together", comment="Long thought").text)

    assert all(words in refused for words in ("Banks High Dividend", "words have changed", "Long thought"))
    assert not Approval.objects.exists()


def test_no_notice_is_published_if_one_is_too_late(page, office, travel):
    for proposal in Proposal.objects.filter(kind="event"):
        office.approve(proposal)
    page.open("staff")
    travel("2026-03-11T10:00")
    page.client.force_login(office.staff)

    assert "Too late" in page.send("publish_together", **NOW).text
    assert not Notice.objects.exists()


def test_the_splits_of_one_date_share_a_page_and_a_notice(client, cast, office):
    days = {code(1): "2026-03-30", code(3): "2026-03-30", code(4): "2026-04-06"}
    splits = [{"code": stock, "action": "split", "date": day, "ratio": 2} for stock, day in days.items()]
    office.learn("nikkei225", actions=splits)
    first, second, later = Proposal.objects.filter(kind="event").order_by("id")
    assert [group.proposals for group in walks.grouped([first, later, second])] == [[first, second], [later]]

    page = EventPage(client, cast, second.facts.get().ref)
    page.open("staff").send("check_together")
    page.open("approver").send("approve_together")
    page.open("approver").send("publish_together", **NOW)

    assert {change.code for change in Notice.objects.get().content.changes} == {code(1), code(3)}
    assert Proposal.objects.get(pk=later.pk).state == "calculated"
