"""Splits that a vendor's adjustment factors imply."""

from collections.abc import Iterable

from calculation.facts import Facts
from calculation.records import ActionKind
from reviews.market.known import load_facts
from reviews.market.models import SuggestedSplit, Values


def unconfirmed(facts: Facts, suggestions: Iterable[Values]) -> list[Values]:
    """Those that no action explains. A rights issue or a spin-off moves the factor too, by a ratio of its own."""
    return [each for each in suggestions if not _is_explained(facts, each)]


def _is_explained(facts: Facts, suggestion: Values) -> bool:
    same_day = [action for action in facts.actions_of(suggestion["code"]) if action.date == suggestion["date"]]
    return any(
        action.action != ActionKind.SPLIT or abs((action.ratio or 0) / suggestion["ratio"] - 1) * 1000 < 1
        for action in same_day
    )


def standing_suggestions() -> list[Values]:
    """Each with the `id` of its row, latest first."""
    rows = list(SuggestedSplit.objects.known_at().order_by("-date", "code").values("id", "code", "date", "ratio"))
    return unconfirmed(load_facts(), map(dict, rows)) if rows else []
