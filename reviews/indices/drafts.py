"""An index as an import would leave it, before that import is stored."""

from calculation.holdings import Membership
from calculation.index import Index
from calculation.rulings import standing_changes
from calculation.situation import Situation
from reviews.indices.decisions import load_rulings
from reviews.indices.importing import CONSTITUENTS, HISTORY, OPENINGS
from reviews.indices.models import HistoryChange, IndexOpening, OpeningConstituent
from reviews.indices.situations import current_pin, load_amendments
from reviews.indices.takeovers import assemble_takeover, load_takeover
from reviews.market.importing.draft import Draft
from reviews.market.importing.tables import FactTable
from reviews.market.models import Values


def drafted_situation(index: Index, draft: Draft) -> Situation:
    membership = drafted_takeover(index, draft).with_changes(standing_changes(load_rulings(index)))
    return index.situation(draft.facts_with_prices, membership, load_amendments(current_pin(index)))


def drafted_takeover(index: Index, draft: Draft) -> Membership:
    def rows(table: FactTable) -> list[Values]:
        return [row for row in draft.rows(table) if row["index"] == index.slug]

    edits = draft.edits_to(OPENINGS, CONSTITUENTS, HISTORY)
    if not any(row["index"] == index.slug for edit in edits for row in edit.rows):
        return load_takeover(index, draft.base)
    return assemble_takeover(
        [IndexOpening(**row) for row in rows(OPENINGS)],
        [OpeningConstituent(**row) for row in rows(CONSTITUENTS)],
        [HistoryChange(**row) for row in rows(HISTORY)],
    )
