"""What an import would do to the closes, worked out by the same gate before anything is stored."""

from contextlib import suppress
from dataclasses import replace

from calculation.index import Index
from calculation.levels.gate.candidate import Records
from calculation.levels.gate.summary import summarise
from calculation.levels.holds import official_series
from calculation.levels.inception import launched
from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.indices.drafts import drafted_situation, drafted_takeover
from reviews.levels import corrections, published
from reviews.levels.official import last_due, scrutiny_for_publishing, unstarted_series
from reviews.levels.records import changed_take_over, stored_records
from reviews.market.importing.draft import Draft
from reviews.market.importing.tables import EARLY_PRICES, LEVELS
from reviews.market.report import Forecast

_LEVELS_LISTED = 10


def forecasts(draft: Draft) -> list[Forecast]:
    """One for each index that would publish a close, hold one, or find a published one wrong."""
    found = []
    for index in INDICES.values():
        # An index whose rules refuse to run publishes nothing, which must not stop the import that may put it right.
        with suppress(Refusal):
            found.append(_forecast(index, draft))
    return [forecast for forecast in found if forecast.count or forecast.held_on or forecast.errors]


def _forecast(index: Index, draft: Draft) -> Forecast:
    situation = launched(index, published.with_arithmetic(index, drafted_situation(index, draft)))
    records = _drafted_records(index, draft)
    if last := last_due(index, situation):
        series = official_series(index, situation, last, scrutiny_for_publishing(index, situation, last, records))
    else:
        series = unstarted_series(index, situation, records)
    out = {figures.date: figures for figures in published.figures(index)}
    due = [(close.date, close.reading.level) for close in series.closes if close.date not in out]
    return Forecast(
        index.name,
        count=len(due),
        levels=tuple(due[-_LEVELS_LISTED:]),
        latest=summarise(series.passed) if series.passed else None,
        held_on=series.held_on,
        held=summarise(series.held) if series.held else None,
        causes=tuple(doubt.cause for doubt in series.doubts),
        errors=sum(wrong.right != wrong.published for wrong in corrections.new_errors(index, out, series.closes)),
    )


def _drafted_records(index: Index, draft: Draft) -> Records:
    levels = (row for row in draft.rows(LEVELS) if row["index"] == index.slug and "level" in row)
    return replace(
        stored_records(index),
        early_prices={row["date"]: row["codes"] for row in draft.rows(EARLY_PRICES)},
        publisher_levels={row["date"]: row["level"] for row in levels},
        take_over=changed_take_over(index, drafted_takeover(index, draft)),
    )
