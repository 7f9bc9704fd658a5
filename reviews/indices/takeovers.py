"""An index as the desk took it over: its opening, and the loaded history that follows."""

from dataclasses import replace
from datetime import date
from functools import lru_cache
from itertools import chain
from operator import attrgetter

from calculation.holdings import LOADED_HISTORY, Change, ChangeKind, Membership, Opening, Reason
from calculation.index import Index
from calculation.messages import message
from reviews.indices.models import HistoryChange, IndexOpening, OpeningConstituent
from reviews.market.known import Version, versions
from reviews.market.models import Action, Classification, Designation

_LOADED = Reason(LOADED_HISTORY, message("Decided before the desk took the index over."))


def load_takeover(index: Index, import_id: int) -> Membership:
    takeover = _takeover(index.slug, *versions(import_id, IndexOpening, OpeningConstituent, HistoryChange))
    return replace(takeover, late_refs=_late_refs(index, import_id, takeover)) if takeover.changes else takeover


def _late_refs(index: Index, import_id: int, takeover: Membership) -> tuple[str, ...]:
    """The facts that were loaded after the furthest rows of the history."""
    furthest = HistoryChange.objects.known_at(import_id).filter(index=index.slug, date=takeover.settled_through)
    loaded_by = min(furthest.values_list("imported_by", flat=True), default=import_id)
    tables = (model.objects.known_at(import_id) for model in (Action, Classification, Designation))
    refs = (rows.filter(imported_by__gt=loaded_by).values_list("ref", flat=True) for rows in tables)
    return tuple(sorted(chain(*refs)))


@lru_cache(maxsize=16)
def _takeover(slug: str, *tables: Version) -> Membership:
    import_id = tables[0].import_id
    return assemble_takeover(
        list(IndexOpening.objects.known_at(import_id).filter(index=slug)),
        list(OpeningConstituent.objects.known_at(import_id).filter(index=slug)),
        list(HistoryChange.objects.known_at(import_id).filter(index=slug)),
    )


def assemble_takeover(
    openings: list[IndexOpening], constituents: list[OpeningConstituent], rows: list[HistoryChange]
) -> Membership:
    """One index's rows of the three tables, as a membership."""
    opening = _opening(openings, constituents)
    if opening and opening.holdings:
        # The opening list is the outcome of every earlier decision.
        rows = [row for row in rows if row.date > opening.date]
    history = tuple(
        Change(row.date, row.code, ChangeKind(row.change), _LOADED, None if row.change == "delete" else row.holding)
        for row in sorted(rows, key=attrgetter("date", "code"))
    )
    settled = max([opening.date if opening else date.min, *(change.date for change in history)])
    return Membership(opening, history, settled)


def _opening(openings: list[IndexOpening], constituents: list[OpeningConstituent]) -> Opening | None:
    holdings = tuple(row.holding for row in sorted(constituents, key=attrgetter("code")))
    if row := next(iter(openings), None):
        return Opening(row.date, holdings, row.divisor, row.level, row.total_return, row.net_total_return)
    return Opening(constituents[0].date, holdings) if constituents else None
