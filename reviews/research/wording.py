"""The columns and phrases that several research pages share."""

from calculation.corrections import KIND_NAMES
from calculation.holdings import Change, Holding
from calculation.messages import Message, message, verbatim
from calculation.tables import Cell, Column, ColumnKind, Standing, Verdict
from reviews.committee.templatetags.proposals import verdict_name
from reviews.core import formatting
from reviews.exports.sheets import cell_text

RANK = Column("rank", message("Rank"))
RANK_IN_SECTOR = Column("rank_in_sector", message("Rank in sector"))
SECTOR = Column("sector", message("Sector"), ColumnKind.TEXT)
VERDICT = Column("verdict", message("Outcome"), ColumnKind.TEXT)
REASON = Column("reason", message("Reason"), ColumnKind.TEXT)
CLAUSE = Column("clause", message("Clause"), ColumnKind.TEXT)
NEXT = Column("next", message("Next in line"), ColumnKind.TEXT)
VERDICTS = {verdict: verdict_name(verdict) for verdict in Verdict}

# From this many digits on, a sum of yen is easier to read in large units.
_LONG = 8


def in_column(cell: Cell, column: Column) -> str:
    if column.kind == ColumnKind.YEN and isinstance(cell, str) and len(cell.lstrip("-").partition(".")[0]) >= _LONG:
        return formatting.yen_short(cell)
    return cell_text(cell, column)


def outcome_name(standing: Standing) -> Message:
    """The review's verdict, unless another decision settles the matter first."""
    if not standing.changes_anyway:
        return VERDICTS[standing.verdict]
    return message("Leaves separately") if standing.is_constituent else message("Joins separately")


def holding_text(holding: Holding) -> Message:
    text = verbatim(f"{holding.factor:,f}")
    if holding.capping_ratio:
        text = message("%(factor)s, capping ratio %(ratio)s", factor=text, ratio=holding.capping_ratio)
    if holding.planned_factor:
        text = message("%(factor)s, planned %(planned)s", factor=text, planned=holding.planned_factor)
    return text


def change_text(change: Change) -> Message:
    kind = KIND_NAMES[change.kind]
    return message("%(kind)s: %(holding)s", kind=kind, holding=holding_text(change.holding)) if change.holding else kind
