import pytest

from calculation.messages import Refusal
from reviews.committee.models import Proposal, Revision
from reviews.core.encoding import digest
from reviews.research import scenarios
from reviews.research.models import Scenario
from tests.research.pages import rows_of, words
from tests.support.desk import CLIMBER, code


def assume(client, url, form, **values):
    return client.post(
        url, {"assume": form, **{f"{form}-{name}": value for name, value in values.items()}}, follow=True
    )


def test_a_scenario_is_compared_with_the_official_run_and_leaves_it_alone(member, office, review):
    office.approve(review)
    before = (Proposal.objects.values().get(pk=review.pk), Revision.objects.count())
    for _double_click in range(2):
        page = assume(member, f"/proposals/{review.pk}/what-if/", "price", code=CLIMBER, price="6000")
    assert "Addition: 0.7 Addition: 0.3" in words(page)
    url = Scenario.objects.get().get_absolute_url()
    assert "Addition: 0.7 Addition: 0.5" in words(assume(member, url, "price", code=CLIMBER, price="4500"))
    assert "Addition: 0.7 Addition: 1" in words(assume(member, url, "parameter", key="entry_weight", value="0.02"))
    assert "Mean daily trading value" in words(assume(member, url, "option-reading", reading="daily_mean"))
    for each in Scenario.objects.get().assumptions[:2]:
        page = member.post(f"{url}retract/", {"assumption": digest(each)}, follow=True)
    assert "The same changes" in words(page)
    assert (Proposal.objects.values().get(pk=review.pk), Revision.objects.count()) == before


def test_staffs_decisions_carry_over_for_as_long_as_they_fit(member, office, review):
    office.choose(review, "halve", CLIMBER)
    page = assume(member, f"/proposals/{review.pk}/what-if/", "price", code=CLIMBER, price="2000")
    assert "Addition: 0.5, planned 1" in words(page)
    url = Scenario.objects.get().get_absolute_url()
    text = words(assume(member, url, "option-exclude", stock=CLIMBER))
    assert f"is left out: Halve the factor {CLIMBER}" in text
    assert rows_of(member.get(f"{url}ranking/", {"status": "unranked"})) == [CLIMBER]


def test_bad_assumptions_and_other_peoples_edits_are_refused_and_change_nothing(member, cast, review):
    start = f"/proposals/{review.pk}/what-if/"
    assert "No stock has the code 0000" in words(assume(member, start, "price", code="0000", price="1"))
    assert "must be at most 1" in words(assume(member, start, "parameter", key="cap_threshold", value="10"))
    assert "is no value for" in words(assume(member, start, "parameter", key="top_rank", value="7.5"))
    assert not Scenario.objects.exists()

    assume(member, start, "price", code=code(1), price="900")
    scenario, stale = Scenario.objects.get(), Scenario.objects.get()
    scenarios.retract(cast["committee"], scenario, "")
    with pytest.raises(Refusal, match="changed in the meantime"):
        scenarios.retract(cast["committee"], stale, digest(stale.assumptions[0]))
    url = scenario.get_absolute_url()
    member.force_login(cast["staff"])
    assert "Only its author" in words(member.post(f"{url}delete/", follow=True))
    member.force_login(cast["auditor"])
    assert "The price of 1001 is ¥900" in words(assume(member, start, "price", code=code(2), price="1"))
    assert not scenarios.visible_to(cast["analyst"]).exists()
    assert len(Scenario.objects.get().assumptions) == 1
    member.force_login(cast["committee"])
    assert "No scenarios yet" in words(member.post(f"{url}delete/", follow=True))
