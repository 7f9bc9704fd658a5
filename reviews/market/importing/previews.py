"""What else a change to the facts would touch."""

from collections.abc import Collection
from typing import Any

from calculation.messages import Message
from reviews.market.models import Import
from reviews.market.signals import preview_requested


def affected_work(codes: Collection[str]) -> list[tuple[Message, str]]:
    """The title and address of each piece of open work that new facts about these stocks may change."""
    answers: list[tuple[Any, Any]] = preview_requested.send(Import, codes=set(codes))
    return [each for _, answer in answers for each in answer]
