"""Starting an index at its base value (Bank Top 10 guidebook 3(6), 4(7); both TOPIX guidebooks, I)."""

from dataclasses import replace
from datetime import date

from calculation.events.backtest import changes_by_rule
from calculation.holdings import Holding, Membership, Opening
from calculation.index import Index
from calculation.messages import Refusal
from calculation.situation import Situation


def inception_date(index: Index, situation: Situation) -> date | None:
    return situation.edition(date.max)[index.levels.base_date] if index.levels.base_date else None


def launched(index: Index, situation: Situation) -> Situation:
    """An index that was never taken over opens at its base value, once its first selection is in force."""
    membership, inception = situation.membership, inception_date(index, situation)
    if inception is None or not membership.changes or (membership.opening and membership.opening.holdings):
        return situation
    opening = membership.opening or Opening(inception)
    first_selection = min(change.date for change in membership.changes)
    opening = replace(opening, date=max(opening.date, first_selection))
    return replace(situation, membership=replace(membership, opening=opening))


def selected_by_rule(index: Index, situation: Situation, opening: Opening) -> Situation:
    """The index at `opening`, with the constituents that its rules would then have chosen and nothing decided since."""
    empty = index.situation(situation.facts, Membership(opening, (), opening.date), situation.amendments)
    if empty.holdings(opening.date):
        return empty
    opening = replace(opening, holdings=_initial_selection(index, empty, opening.date))
    return replace(empty, membership=replace(empty.membership, opening=opening))


def _initial_selection(index: Index, empty: Situation, day: date) -> tuple[Holding, ...]:
    """The choice of the last review in force by `day`, carried to that day through the events since."""
    reviews = index.reviews
    timings = [each for year in (day.year - 1, day.year) for each in reviews.schedule(empty, year)] if reviews else []
    base_dates = [each.base_date for each in timings if each.effective_date <= day]
    base_date = base_dates[-1] if base_dates else index.levels.first_selection
    if reviews is None or base_date is None or base_date > day:
        raise Refusal("%(index)s has no constituents on %(day)s. Load them first.", index=index.name, day=day)
    outcome = reviews.in_hindsight(empty, base_date)
    # A review's factors already hold the splits up to its effective date.
    since = outcome.timing.effective_date if index.factors_follow_splits else base_date
    selected = replace(empty, membership=Membership(Opening(since, outcome.constituents), (), since))
    return tuple(selected.with_changes(changes_by_rule(index, selected, since, day)).holdings(day).values())
