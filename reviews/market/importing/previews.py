"""What else a change to the facts would touch."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from calculation.messages import Message
from reviews.market.models import Import
from reviews.market.report import Forecast
from reviews.market.signals import forecast_requested, preview_requested

if TYPE_CHECKING:
    from reviews.market.importing.draft import Draft


def forecast_closes(draft: "Draft") -> tuple[Forecast, ...]:
    """What storing the draft would do to each index's closes."""
    answers: list[tuple[Any, Any]] = forecast_requested.send(Import, draft=draft) if draft.changed_tables else []
    return tuple(forecast for _, answer in answers for forecast in answer)


def affected_work(codes: Collection[str]) -> list[tuple[Message, str]]:
    """The title and address of each piece of open work that new facts about these stocks may change."""
    answers: list[tuple[Any, Any]] = preview_requested.send(Import, codes=set(codes))
    return [each for _, answer in answers for each in answer]
