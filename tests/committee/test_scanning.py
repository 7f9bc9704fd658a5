from datetime import date

from calculation.registry import INDICES
from reviews.committee import agenda, computing
from reviews.committee.models import Proposal
from reviews.committee.services import starting
from reviews.indices.situations import official_situation
from reviews.market.importing import entries, tables
from reviews.market.models import Action
from tests.support.desk import BANKS, CLIMBER, LAGGARD, changes_of, code

FOODS, NEXT_FOODS, THIRD_FOODS = code(3), code(231), code(237)


def alert(*stocks, on="2026-03-05", kind="alert"):
    return [{"code": stock, "designation": kind, "designated_on": on} for stock in stocks]


def delisting(stock, on):
    return [{"code": stock, "action": "delisting", "date": on}]


def members(day, index="nikkei225"):
    return official_situation(INDICES[index]).holdings(date.fromisoformat(day))


def move_the_action(office, day):
    values = {"code": FOODS, "action": "delisting", "date": date.fromisoformat(day)}
    entries.correct(office.staff, tables.ACTIONS, Action.objects.known_at().get(), values, "The date was wrong")
    office.scan("nikkei225")


def cancel_the_action(office):
    entries.cancel(office.staff, tables.ACTIONS, Action.objects.known_at().get(), "Called off")
    office.scan("nikkei225")


def test_designations_open_one_correctly_dated_proposal_in_each_index_that_they_touch(office):
    office.learn(designations=alert(BANKS[0], FOODS))
    office.scan()

    events = Proposal.objects.filter(kind="event")
    assert sorted((each.index, str(each.announce_by), str(each.effective_date)) for each in events) == [
        ("bank-top10", "2026-03-11", "2026-03-12"),
        ("banks-high-dividend", "2026-03-10", "2026-03-11"),
        ("ex-financials", "2026-03-10", "2026-03-11"),
        ("nikkei225", "2026-03-11", "2026-03-12"),
        ("nikkei225", "2026-03-11", "2026-03-12"),
    ]
    assert [each.index for each in agenda.urgent(office.staff)] == ["banks-high-dividend", "ex-financials"]
    assert Proposal.objects.get(kind="review").state == "due"


def test_two_vacancies_in_one_sector_get_different_stocks_and_the_later_follows_the_earlier(office):
    office.learn("nikkei225", actions=delisting(FOODS, "2026-03-24"))
    later = office.approve(office.event("nikkei225"))
    assert ("2026-03-24", "add", NEXT_FOODS) in changes_of(later)

    office.learn("nikkei225", designations=alert(code(9)))

    assert ("2026-03-12", "add", NEXT_FOODS) in changes_of(office.event("nikkei225"))
    assert ("2026-03-24", "add", THIRD_FOODS) in changes_of(later)
    assert later.state == "calculated"
    assert "overlaps" in str(later.revision.cause)


def test_a_replacement_that_takes_the_reviews_candidate_recalculates_the_review(office, review):
    office.learn("nikkei225", designations=alert(code(4)))
    replacement = office.publish(office.event("nikkei225"))
    office.scan("nikkei225")
    office.publish(review)

    assert ("2026-03-12", "add", CLIMBER) in changes_of(replacement)
    assert CLIMBER not in {stock for *_, stock in changes_of(review)}
    assert len(members("2026-03-12")) == len(members("2026-04-01")) == 225


def test_a_corrected_fact_updates_its_proposal_and_a_cancelled_one_withdraws_it(office):
    office.learn("nikkei225", actions=delisting(FOODS, "2026-03-24"))
    proposal = office.approve(office.event("nikkei225"))

    move_the_action(office, "2026-03-26")
    assert ("2026-03-26", "delete", FOODS) in changes_of(proposal)
    assert proposal.state == "calculated"

    cancel_the_action(office)
    proposal.refresh_from_db()
    assert (proposal.state, Proposal.objects.filter(kind="event").count()) == ("withdrawn", 1)


def test_a_fact_corrected_after_the_notice_raises_one_correction_that_replaces_the_changes(office):
    office.learn("nikkei225", actions=delisting(FOODS, "2026-03-24"))
    published = office.publish(office.event("nikkei225"))

    move_the_action(office, "2026-03-26")
    office.scan("nikkei225")
    correction = published.corrections.get()
    dates = correction.announce_by, correction.due_on, correction.effective_date
    assert list(map(str, dates)) == ["2026-03-23", "2026-03-24", "2026-03-26"]
    assert FOODS not in members("2026-03-24")

    office.publish(correction)
    office.scan("nikkei225")
    published.refresh_from_db()
    assert published.state == "superseded"
    assert FOODS in members("2026-03-25")
    assert members("2026-03-25").keys() ^ members("2026-03-26").keys() == {FOODS, NEXT_FOODS}
    assert not Proposal.objects.unfinished().filter(kind="event").exists()
    assert computing.replay(correction.revision) == correction.revision.outcome


def test_a_fact_cancelled_after_its_change_took_effect_is_mended_going_forward(office, travel):
    office.learn("nikkei225", actions=delisting(FOODS, "2026-03-10"))
    published = office.publish(office.event("nikkei225"))
    travel("2026-03-12T10:00")

    cancel_the_action(office)
    correction = office.publish(published.corrections.get())

    assert changes_of(correction) == {("2026-03-13", "add", FOODS), ("2026-03-13", "delete", NEXT_FOODS)}
    assert FOODS not in members("2026-03-12")
    assert members("2026-03-13").keys() == members("2026-03-09").keys()


def test_a_correction_that_staff_turned_down_is_not_raised_again(office, travel):
    office.learn("nikkei225", actions=delisting(FOODS, "2026-03-24"))
    published = office.publish(office.event("nikkei225"))
    cancel_the_action(office)
    starting.withdraw(office.staff, published.corrections.get(), 1, "The removal stands")
    starting.confirm_withdrawal(office.approver, published.corrections.get(), 1)

    travel("2026-03-06T10:00")
    office.scan("nikkei225")

    assert [each.state for each in published.corrections.all()] == ["withdrawn"]


def test_staff_can_correct_a_published_paf_with_five_days_notice(office, review, travel):
    office.publish(review)
    travel("2026-03-24T10:00")
    correction = starting.open_correction(office.staff, review, "The price has doubled")
    assert correction.state == "watching"

    office.choose(correction, "adjust", CLIMBER, factor="0.3")
    assert str(correction.announce_by) == "2026-03-25"
    office.publish(correction)

    assert str(members("2026-04-01")[CLIMBER].factor) == "0.3"
    assert LAGGARD not in members("2026-04-01")


def test_a_split_announced_after_a_review_is_published_raises_a_correction_of_its_paf(office, review, travel):
    office.publish(review)
    assert str(members("2026-04-01")[CLIMBER].factor) == "0.7"
    travel("2026-03-09T10:00")

    split = {"code": CLIMBER, "action": "split", "date": "2026-03-30", "ratio": 3, "announced_on": "2026-03-09"}
    office.learn("nikkei225", actions=[split])
    office.publish(review.corrections.get())

    assert str(members("2026-04-01")[CLIMBER].factor) == "1.0"


def test_a_removal_under_supervision_keeps_its_announced_date(office, travel):
    office.learn("nikkei225", designations=alert(FOODS, kind="supervision"))
    watch = office.event("nikkei225")
    assert watch.state == "watching"
    assert watch not in agenda.waiting_for(office.staff)

    office.publish(office.choose(watch, "remove", date="2026-03-24"))
    travel("2026-03-09T10:00")
    office.learn("nikkei225", designations=alert(FOODS, on="2026-03-09", kind="delisting"))

    assert not Proposal.objects.unfinished().filter(kind="event").exists()
    assert members("2026-03-23").keys() - members("2026-03-24").keys() == {FOODS}


def test_a_days_changes_to_ex_financials_are_one_batch_that_later_facts_join(office):
    leaving = [{"date": "2026-03-31", "code": code(rank), "topix": "no"} for rank in range(1, 471, 2)]
    office.learn("ex-financials", securities=leaving[:-1])
    office.learn("ex-financials", securities=leaving[-1:])

    batch = Proposal.objects.get(index="ex-financials")
    assert len(changes_of(batch)) == batch.facts.count() == 235


def test_an_event_that_no_rule_covers_is_built_from_staffs_choices(office):
    proposal = starting.open_uncovered(office.staff, INDICES["bank-top10"], "Trading is suspended indefinitely")
    office.choose(proposal, "date", date="2026-03-19")
    office.publish(office.choose(proposal, "delete", stock=BANKS[9]))

    assert list(members("2026-03-19", "bank-top10")) == BANKS[:9]
