import pytest

from calculation.messages import Refusal
from reviews.committee.models import Proposal, Revision
from reviews.core.encoding import digest
from reviews.research import scenarios
from reviews.research.models import Scenario
from tests.research.pages import assume, rows_of, words
from tests.support.desk import CLIMBER, LAGGARD, code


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
    assert "No stock has the code or the name “0000”" in words(assume(member, start, "price", code="0000", price="1"))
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
    assert "The price of 1001 Company 1 is ¥900" in words(assume(member, start, "price", code=code(2), price="1"))
    assert not scenarios.visible_to(cast["analyst"]).exists()
    assert len(Scenario.objects.get().assumptions) == 1
    member.force_login(cast["committee"])
    assert "No scenarios yet" in words(member.post(f"{url}delete/", follow=True))


def test_a_scenario_can_take_every_override_that_staff_can(member, lopsided):
    page = member.get(f"/proposals/{lopsided.pk}/what-if/")
    offered = [form.option for form in page.context["offer"].forms if hasattr(form, "option")]
    assert sorted(offered, key=repr) == sorted(lopsided.revision.outcome.options, key=repr)

    text = words(assume(member, f"/proposals/{lopsided.pk}/what-if/", f"option-drop-{LAGGARD}"))
    assert f"What changes Now deleted {code(211)} Company 211 No longer deleted {LAGGARD} Company 460" in text
    assert f"Keep this constituent ({LAGGARD} Company 460)" in text
    url = Scenario.objects.get().get_absolute_url()
    assert f"No longer added {code(230)}" in words(assume(member, url, f"option-drop-{code(230)}"))
    assert "Addition: 0.7 Addition: 0.4, planned 0.7" in words(assume(member, url, f"option-halve-{CLIMBER}"))
    assert "no longer open" in words(assume(member, url, f"option-halve-{CLIMBER}"))
    assert "multiple of 0.1" in words(assume(member, url, f"option-adjust-{CLIMBER}", factor="0.35"))
    assert len(Scenario.objects.get().assumptions) == 3


def test_a_scenario_builds_on_staffs_overrides_or_undoes_them(member, office, review):
    office.choose(review, "replace", CLIMBER, stock=code(230))
    start = f"/proposals/{review.pk}/what-if/"
    assert "Addition: 1.0 Addition: 0.5, planned 1.0" in words(assume(member, start, f"option-halve-{code(230)}"))
    assert f"Now added {CLIMBER} Company 10 No longer added {code(230)}" in words(assume(member, start, "undo-0"))


def test_a_stock_is_picked_by_its_code_its_name_or_a_suggestion(member, review):
    start = f"/proposals/{review.pk}/what-if/"
    assert f'<option value="{CLIMBER} Company 10">' in member.get(start).text
    for text in ("company 10", "会社１０", f"{CLIMBER} Company 10", "１０１０"):
        assert f"No longer added {CLIMBER}" in words(assume(member, start, "option-exclude", stock=text))
    assert "stocks match, such as 1001 Company 1 /" in words(assume(member, start, "option-exclude", stock="Company"))
    assert Scenario.objects.count() == 1
