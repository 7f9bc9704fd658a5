"""What a checker must tick before a revision can go on."""

from calculation.holdings import Change
from calculation.outcome import Caution, Outcome
from reviews.committee.models import Revision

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


def unchecked_items(revision: Revision) -> list[str]:
    checked = set(revision.checks.values_list("item", flat=True))
    return [item for item in items_of(revision.outcome) if item not in checked]
