"""Two state machines that live an office's life: a punctual office, and one where anything can go wrong."""

from collections import Counter

from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from reviews.core import clock
from tests.life.always_true import COUNTS, Auditor, differs_from_back_test, visitors_view
from tests.life.market import CAST, SEASONS
from tests.life.office import Life
from tests.life.stories import CALENDAR, KINDS
from tests.support.public import changed_addresses
from tests.support.week import ALL

kinds = st.sampled_from(KINDS)
stocks = st.sampled_from(CAST)
# Which of a changing list, such as the open proposals.
places = st.integers(0, 11)
market_moves = st.sampled_from(["1", "1", "1", "1.02", "0.93"])
stretches = st.integers(10, 50)
when_late = st.sampled_from(["move the date", "ask for an exception"])
DELIVERIES = ("whole", "in parts", "before the close", "with a typo", "with the next day's")
REPORTS = ("rightly", "late", "with a wrong date", "with a wrong figure", "falsely")


def news(days_ahead, reported, at_least=0):
    """Up to two stories: what happens, to which stock, when, with which survivor, and how it is reported."""
    return st.lists(st.tuples(kinds, stocks, days_ahead, stocks, reported), min_size=at_least, max_size=2)


any_news = news(st.integers(0, 12), st.just("rightly") | st.sampled_from(REPORTS), at_least=1)
# What follows a step: news, some days, and whether staff publish what falls due on them.
sequels = st.tuples(any_news, st.integers(1, 15), st.none() | when_late)


def pick(things, place):
    return things[place % len(things)]


class OfficeLife(RuleBasedStateMachine):
    """Each life runs in a transaction that is rolled back. `totals` counts what all lives have covered."""

    def __init__(self, cast, time_machine, totals):
        super().__init__()
        self.cast, self.time_machine, self.totals = cast, time_machine, totals
        self.life = self.auditor = None
        self.transaction = transaction.atomic()
        self.transaction.__enter__()

    @initialize(season=st.sampled_from(sorted(SEASONS)))
    def take_over(self, season):
        self.life = Life(self.cast, self.time_machine, season)
        self.auditor = self.life.auditor = Auditor(self.life)

    def hear(self, news):
        for *terms, reported in news:
            if story := self.life.new_story(*terms):
                self.life.hear(story, reported)

    @invariant()
    def is_as_it_must_always_be(self):
        self.auditor.audit()

    def teardown(self):
        if self.auditor:
            self.totals.update(self.auditor.seen + Counter(lives=1, days=self.life.days_lived))
            self.totals.update(stories=len(self.life.reports))
        transaction.set_rollback(True)
        self.transaction.__exit__(None, None, None)


class PunctualOffice(OfficeLife):
    """Hears of everything in good time, approves everything, and publishes on the last permitted day."""

    @rule(news=news(st.integers(11, 20), st.just("rightly")), days=stretches, move=market_moves)
    def days_pass(self, news, days, move):
        self.hear(news)
        self.life.live_days(days, "ask for an exception", move, in_one_file=True)
        yesterday = str(CALENDAR.previous(clock.today()))
        for index in ALL:
            assert self.life.last(index)[0] == yesterday, [str(hold.cause) for hold in self.life.holds(index)]
            assert not differs_from_back_test(self.life, index), index


class UnreliableOffice(OfficeLife):
    """Hypothesis switches rules off at random. So that every life moves on, each rule ends with news and a wait."""

    def go_on(self, then):
        news, days, when_late = then
        self.auditor.audit()
        self.hear(news)
        self.life.live_days(days, when_late, in_one_file=True)

    @rule(delivery=st.sampled_from(DELIVERIES), market_move=market_moves, then=sequels)
    def prices_arrive(self, delivery, market_move, then):
        self.life.live_a_day(delivery, market_move)
        self.go_on(then)

    @rule(kind=kinds, stock=stocks, survivor=stocks, index=st.sampled_from(ALL), sample=places, then=sequels)
    def news_arrives_before_it_is_public(self, kind, stock, survivor, index, sample, then):
        if story := self.life.new_story(kind, stock, 12, survivor, announced_in=4):
            before = visitors_view(index, sample)
            self.life.hear(story)
            assert changed_addresses(before, visitors_view(index, sample)) == []
        self.go_on(then)

    @precondition(lambda self: self.life.wrong_reports())
    @rule(place=places, afresh=st.booleans(), then=sequels)
    def a_report_is_set_right(self, place, afresh, then):
        self.life.set_right(pick(self.life.wrong_reports(), place), afresh=afresh)
        self.go_on(then)

    @precondition(lambda self: self.life.plans())
    @rule(place=places, days_later=st.none() | st.integers(1, 6), then=sequels)
    def plans_change(self, place, days_later, then):
        self.life.change_plans(pick(self.life.plans(), place), days_later)
        self.go_on(then)

    @precondition(lambda self: self.life.proposals())
    @rule(place=places, when_late=when_late, then=sequels)
    def a_proposal_is_published(self, place, when_late, then):
        self.life.try_publishing(pick(self.life.proposals(), place), when_late)
        self.go_on(then)

    @precondition(lambda self: self.life.proposals())
    @rule(place=places, then=sequels)
    def a_proposal_is_approved_but_kept_back(self, place, then):
        proposal = pick(self.life.proposals(), place)
        before = visitors_view(proposal.index, place)
        self.life.try_approving(proposal)
        assert changed_addresses(before, visitors_view(proposal.index, place)) == []
        self.go_on(then)

    @precondition(lambda self: self.life.proposals())
    @rule(place=places, then=sequels)
    def one_person_withdraws_a_proposal(self, place, then):
        self.life.withdraw_alone(pick(self.life.proposals(), place))
        self.go_on(then)

    @precondition(lambda self: any(map(self.life.holds, ALL)))
    @rule(with_a_colleague=st.booleans(), then=sequels)
    def staff_release_the_holds(self, with_a_colleague, then):
        self.life.release_holds(self.life.staff, *[self.life.colleague] * with_a_colleague)
        self.go_on(then)

    @precondition(lambda self: any(map(self.life.holds, ALL)))
    @rule(then=sequels)
    def the_office_catches_up(self, then):
        """However far behind it is, the ways forward that the desk offers lead to four sound indices."""
        self.life.catch_up()
        for index in ALL:
            assert len(self.life.members(index)) in COUNTS[index], index
        self.go_on(then)
