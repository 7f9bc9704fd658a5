"""What a proposal's page says of its warnings, its checks and its deadline."""

from dataclasses import replace
from html import unescape

import pytest
from django.urls import reverse

from calculation.messages import verbatim
from calculation.outcome import Caution
from calculation.remedies import remote_cautions
from reviews.committee.checklist import change_item, unchecked_items
from reviews.committee.services import checking
from tests.announcements import kinds
from tests.calculation.reviewing.world import nikkei
from tests.support.desk import CLIMBER, LAGGARD, code, price_row


@pytest.fixture
def read(client, cast):
    def get(address, role="staff"):
        client.force_login(cast[role])
        return unescape(client.get(address).text)

    return get


def test_only_a_warning_whose_stocks_are_all_out_of_reach_is_folded():
    """The last cut-off is 12, so reach ends at rank 15. The constituent at 18 is deleted."""
    outcome = nikkei("tTTTTTtttttttttttT").review().outcome
    about = {"far": ("16", "17"), "near": ("15",), "mixed": ("16", "02"), "held": ("18",), "none": ()}
    about |= {"import-wrong_scale": ("17",), "unknown": ("99",)}
    cautions = tuple(Caution(key, verbatim(""), codes) for key, codes in about.items())

    assert [caution.key for caution in remote_cautions(replace(outcome, cautions=cautions))] == ["far"]


def test_folded_warnings_are_acknowledged_together_and_the_others_name_their_stocks_and_remedy(client, office, read):
    ineligible = {"code": code(470), "designation": "alert", "designated_on": "2026-01-05"}
    leap = price_row("2026-01-30", 470) | {"high": 1710, "low": 1690, "close": 1700}
    office.load(designations=[ineligible], prices=[leap])
    office.load(designations=[{"code": CLIMBER, "designation": "alert", "designated_on": "2026-03-04"}])
    review = office.calculated_review()

    page = read(review.get_absolute_url())

    listed, folded = page[page.index('id="warnings"') :].split('class="fold"')
    assert all(words in listed for words in ("no longer eligible", "Company 10", "#overrides", "Load the missing data"))
    assert all(words in folded for words in ("Company 470", "/data/warnings/?kind=implausible_move"))
    item = "warning:import-implausible_move"
    assert folded.count(f'name="item" value="{item}"') == 1
    client.post(reverse("committee:check", args=[review.pk]), {"revision": 1, "item": item})
    assert item not in unchecked_items(review.revision)


def test_a_check_that_was_carried_over_says_so_and_keeps_its_note(office, review, read):
    (deletion,) = (change for change in review.revision.outcome.changes if change.code == LAGGARD)
    checking.check(office.staff, review, 1, [change_item(deletion)], "<b>Seen</b>")

    page = read(office.choose(review, "halve", CLIMBER).get_absolute_url(), "auditor")

    assert page.count("carried over from revision 1</span>") == 1
    assert "<q><b>Seen</b></q>" in page


@pytest.mark.parametrize(
    ("kind", "today", "has_time"),
    [(kinds.review, "2026-03-18", True), (kinds.review, "2026-04-02", False), (kinds.alert, "2026-03-13", False)],
)
def test_an_overdue_proposal_offers_its_way_forward_and_no_step_that_would_be_refused(
    office, read, travel, kind, today, has_time
):
    proposal = office.approve(kind(office, "nikkei225"))
    travel(f"{today}T09:00")
    publish, exception = (reverse(f"committee:{route}", args=[proposal.pk]) for route in ("publish", "exception"))

    page = read(proposal.get_absolute_url())

    assert "option=move_date" in page[page.index("way-forward") : page.index("other-steps")]
    assert (exception in page, publish in page) == (has_time, False)
    assert "Too late" in read(publish)
    assert f'action="{publish}"' not in read(publish)
    assert "Index staff move the effective date" in read(proposal.get_absolute_url(), "auditor")


def test_an_urgent_proposal_is_named_once_on_any_page(review, read, travel):
    travel("2026-03-16T09:00")

    for address in ("/", "/proposals/", "/events/", review.get_absolute_url()):
        assert read(address).count("1 business day left") == 1, address
