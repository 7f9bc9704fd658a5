"""Looking past the changes that are decided but not yet in force."""

from dataclasses import replace
from datetime import date

from calculation.facts import Facts
from calculation.holdings import Change
from calculation.situation import Situation


def brought_forward(situation: Situation, day: date) -> Situation:
    """The coming changes in force on `day` already, so that a cap that is on its way is not proposed again.

    One date's changes stay where they are unless that day's prices can value them all.
    """
    membership = situation.membership
    coming = [each for each in membership.changes if each.date > max(day, membership.settled_through)]
    early = {each.date for each in coming} - {
        each.date for each in coming if not _can_value(situation.facts, each, day)
    }
    staying = (each for each in membership.changes if each.date not in early)
    moved = (replace(each, date=day) for each in sorted(coming, key=lambda each: each.date) if each.date in early)
    return replace(situation, membership=replace(membership, changes=(*staying, *moved)))


def _can_value(facts: Facts, change: Change, day: date) -> bool:
    if change.holding is None:
        return True
    return facts.is_listed(change.code, day) and facts.split_ratio(change.code, day, change.date) == 1
