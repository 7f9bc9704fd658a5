"""What a checker must tick before a revision can go on."""

from calculation.corrections import substance
from calculation.holdings import Change
from calculation.outcome import Caution, Outcome
from reviews.committee.models import Proposal, Revision
from reviews.committee.models.proposal import UNDER_WAY

# Stands for the whole of an outcome that changes no constituent.
STATEMENT = "statement"


def change_item(change: Change) -> str:
    return f"change:{change.date}:{change.kind}:{change.code}"


def caution_item(caution: Caution) -> str:
    return f"warning:{caution.key}"


def items_of(outcome: Outcome) -> list[str]:
    return [
        *(map(change_item, outcome.changes) if outcome.changes else [STATEMENT]),
        *map(caution_item, outcome.cautions),
    ]


def open_changes(proposal: Proposal) -> dict[str, Change]:
    """The changes that a member can ask about or object to, by item."""
    changes = proposal.current_revision.outcome.changes if proposal.state in UNDER_WAY else ()
    return {change_item(change): change for change in changes}


def unchecked_items(revision: Revision) -> list[str]:
    checked = set(revision.checks.in_force().values_list("item", flat=True))
    return [item for item in items_of(revision.outcome) if item not in checked]


def unchanged_items(before: Outcome, after: Outcome) -> set[str]:
    """The items that mean in `after` just what they did in `before`, so that their checks still hold.

    A change is the same if it does the same, whatever the ranks that its sentence quotes. A warning is
    the same if it names no further stock; one that names none must read the same.
    """
    earlier = {change_item(change): change for change in before.changes}
    same = {
        item
        for change in after.changes
        if (old := earlier.get(item := change_item(change))) and substance([old]) == substance([change])
    }
    raised = {caution.key: caution for caution in before.cautions}
    same |= {caution_item(new) for new in after.cautions if new.key in raised and _is_no_news(raised[new.key], new)}
    if not before.changes and not after.changes and (before.timing, before.tables) == (after.timing, after.tables):
        same.add(STATEMENT)
    return same


def _is_no_news(old: Caution, new: Caution) -> bool:
    return set(new.codes) <= set(old.codes) if new.codes else new.message == old.message
