"""Comparing the facts with each index, and opening what its guidebook requires."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from calculation.events.rules import Event
from calculation.index import Index
from calculation.messages import Refusal, message
from calculation.registry import INDICES
from calculation.rulings import Ruling
from calculation.situation import Situation
from calculation.timing import Timing
from reviews.committee.computing import attempt
from reviews.committee.gathering import gather_inputs, ruling_of, under_way
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import Kind, State
from reviews.committee.opening import link_facts, open_proposal, review_draft
from reviews.committee.outstanding import published_keys
from reviews.committee.progress import log, move
from reviews.committee.rechecking import recheck_published
from reviews.committee.revising import refresh_open, take_result
from reviews.core import clock
from reviews.core.locks import exclusive
from reviews.indices.situations import current_pin, official_situation, situation_at
from reviews.market.known import load_calendar


def scan(indices: Iterable[Index] = INDICES.values()) -> None:
    """Safe to run at any time, and twice at once: each cause gets one proposal.

    For each index: open the reviews that are due, bring the open proposals up to date, compare the published ones
    with the facts, and open a proposal for each event that is left.
    """
    mark_effective()
    for index in indices:
        situation = official_situation(index)
        if situation.membership.opening or situation.membership.changes:
            _open_due_reviews(index, situation)
            unanswered = {event.key: event for event in index.events.find(situation, clock.today())}
            refresh_open(index)
            recheck_published(index, situation.facts, unanswered)
            _follow_facts(index, unanswered)
            _open_events(index)


def mark_effective() -> None:
    """A published change is in force from its date whatever happens here; this only records the fact."""
    due = Proposal.objects.filter(state=State.PUBLISHED, effective_date__lte=clock.today())
    if not due.exists():
        return
    with exclusive():
        for proposal in due:
            move(proposal, State.EFFECTIVE)
            log(None, proposal, "effective", message("Took effect on %(day)s.", day=proposal.effective_date))


def scheduled_reviews(index: Index, situation: Situation, years: Iterable[int]) -> list[Timing]:
    """The reviews with a base date in those years, leaving out years that no rule covers."""
    timings = []
    for year in years:
        try:
            timings += index.reviews.schedule(situation, year) if index.reviews else []
        except Refusal:
            continue
    return timings


def _open_due_reviews(index: Index, situation: Situation) -> None:
    today = clock.today()
    for timing in scheduled_reviews(index, situation, (today.year - 1, today.year)):
        is_live = (timing.base_date or today) <= today < timing.effective_date
        if is_live and timing.effective_date > situation.membership.settled_through:
            draft = review_draft(index, timing)
            with exclusive():
                if not Proposal.objects.filter(index=index.slug, key=draft.key).exists():
                    open_proposal(draft, None)


def _follow_facts(index: Index, unanswered: Mapping[str, Event]) -> None:
    """A batch gathers more facts, and a proposal that cannot be calculated still has to show the right deadline."""
    with exclusive():
        for proposal in Proposal.objects.unfinished().filter(index=index.slug, key__in=unanswered):
            event = unanswered[proposal.key]
            link_facts(proposal, event.refs)
            is_bare = proposal.state == State.BLOCKED and not proposal.choices and not proposal.corrects_id
            if is_bare and proposal.timing != event.timing:
                proposal.describe(event.title, event.timing)
                proposal.save()


def _open_events(index: Index) -> None:
    """Open a proposal for each event that has none.

    1. Bring the open proposals up to date.
    2. Find the events that neither the published decisions nor the open proposals answer.
    3. Open each that has no proposal, or one that lapsed.
    4. Start again, since what one opens can raise another, as when a replacement is about to split.
    """
    tried: set[str] = set()
    while True:
        refresh_open(index)
        situation = situation_at(index, current_pin(index), tuple(map(_as_if_in_time, under_way(index))))
        proposals = Proposal.objects.filter(index=index.slug, corrects=None, has_lapsed=False)
        answered = {*proposals.values_list("key", flat=True), *published_keys(index), *tried}
        events = [event for event in index.events.find(situation, clock.today()) if event.key not in answered]
        if not events:
            return
        for event in events:
            tried.add(event.key)
            _open_event(index, event)


def _as_if_in_time(proposal: Proposal) -> Ruling:
    """Overdue changes count from the first day to which they could be moved: still to come, and not in effect."""
    ruling, first = ruling_of(proposal), load_calendar().next(clock.today())
    return replace(ruling, changes=tuple(replace(change, date=max(change.date, first)) for change in ruling.changes))


def _open_event(index: Index, event: Event) -> None:
    with exclusive():
        known = Proposal.objects.filter(index=index.slug, key=event.key, corrects=None).first()
        if known and not known.has_lapsed:
            return
        proposal = known or Proposal(index=index.slug, kind=Kind.EVENT, key=event.key)
        proposal.is_optional, proposal.has_lapsed, proposal.stored_choices = event.watch, False, []
        proposal.describe(event.title, event.timing)
        inputs = gather_inputs(proposal)
        if (result := attempt(proposal, inputs)) is not None:
            open_proposal(proposal, None, event.refs)
            take_result(proposal, inputs, result)
