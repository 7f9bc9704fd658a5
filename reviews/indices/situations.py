"""An index as the calculation wants it, now or as it was known at some earlier time."""

from dataclasses import dataclass

from django.db.models import QuerySet

from calculation.facts import Facts
from calculation.index import Index
from calculation.parameters import Amendment
from calculation.rulings import Ruling, standing_changes
from calculation.situation import Situation
from reviews.indices.decisions import load_rulings
from reviews.indices.models import Decision, RuleEdition
from reviews.indices.takeovers import load_takeover
from reviews.market.known import latest_import_id, load_calendar, load_facts


@dataclass(frozen=True)
class Pin:
    """Names the stored state that a calculation read. None of it can change, so the run can be replayed."""

    import_id: int
    edition_ids: tuple[int, ...]
    decision_ids: tuple[int, ...]


def approved_editions(index: Index) -> QuerySet[RuleEdition]:
    return RuleEdition.objects.filter(index=index.slug).exclude(approved_at=None).order_by("approved_at", "id")


def current_pin(index: Index) -> Pin:
    editions = approved_editions(index)
    decisions = Decision.objects.filter(index=index.slug)
    return Pin(
        latest_import_id(), tuple(editions.values_list("id", flat=True)), tuple(decisions.values_list("id", flat=True))
    )


def official_situation(index: Index) -> Situation:
    """Loaded history and published changes only: nothing in it is under embargo but the market facts."""
    return situation_at(index, current_pin(index))


def calendar_situation(index: Index) -> Situation:
    """The calendar and the editions alone, which is all that a schedule needs."""
    return Situation(Facts(calendar=load_calendar()), amendments=load_amendments(current_pin(index)))


def situation_at(index: Index, pin: Pin, pending: tuple[Ruling, ...] = ()) -> Situation:
    decided = standing_changes([*load_rulings(index, pin.decision_ids), *pending])
    membership = load_takeover(index, pin.import_id).with_changes(decided)
    return index.situation(load_facts(pin.import_id), membership, load_amendments(pin))


def load_amendments(pin: Pin) -> tuple[Amendment, ...]:
    editions = RuleEdition.objects.in_bulk(pin.edition_ids)
    return tuple(editions[pk].amendment for pk in pin.edition_ids)
