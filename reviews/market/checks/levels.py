"""Each published level against the one before, and against the one that it replaces."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise
from operator import itemgetter

from calculation.messages import Message, message
from calculation.registry import INDICES
from reviews.market.checks.figures import SLIPPED_DIGIT, are_apart, quoted
from reviews.market.importing.draft import Draft
from reviews.market.importing.registry import check
from reviews.market.importing.tables import LEVELS
from reviews.market.models import Values
from reviews.market.reading import SCHEMAS, Form, Kind
from reviews.market.suspicions import Doubt, Suspicion

_SERIES = [column for column in SCHEMAS[Kind.LEVELS].columns if column.form == Form.NUMBER]
# The Nikkei's worst day, in October 1987, took 15% off it.
_LARGEST_MOVE = 1.25
_RECENT = timedelta(days=14)
_LARGEST_CORRECTION = 1.01


@check(LEVELS, scope="published_levels")
def published_levels(draft: Draft) -> Iterator[Suspicion]:
    rows = sorted(draft.rows(LEVELS), key=itemgetter("index", "date"))
    for series in _SERIES:
        for earlier, row in pairwise(row for row in rows if series.name in row):
            limit = _LARGEST_MOVE if row["date"] - earlier["date"] <= _RECENT else SLIPPED_DIGIT
            if earlier["index"] == row["index"] and are_apart(earlier[series.name], row[series.name], limit):
                problem = message(
                    "“%(name)s” goes from %(before)s to %(after)s.",
                    name=series.label,
                    before=quoted(earlier[series.name]),
                    after=quoted(row[series.name]),
                )
                yield _warning(row, problem)


def replaced_levels(draft: Draft) -> Iterator[Suspicion]:
    """A file of another series under the same headings replaces every level, and leaves no jump to be seen."""
    replaced = [
        (after, series, before[series.name])
        for before, after in draft.edits_to(LEVELS)
        for series in _SERIES
        if before
        and after
        and series.name in before
        and are_apart(before[series.name], after[series.name], _LARGEST_CORRECTION)
    ]
    for row, series, before in replaced[:1]:
        problem = message(
            "“%(name)s” was %(before)s and is replaced by %(after)s (levels replaced: %(count)s). "
            "The file may be of another series.",
            name=series.label,
            before=quoted(before),
            after=quoted(row[series.name]),
            count=len(replaced),
        )
        yield _warning(row, problem)


def _warning(row: Values, problem: Message) -> Suspicion:
    name = INDICES[row["index"]].name
    text = message("%(code)s on %(day)s: %(problem)s", code=name, day=row["date"], problem=problem)
    return Suspicion(Doubt.IMPLAUSIBLE_LEVEL, text, first=row["date"], last=row["date"])
