"""The columns and phrases that several research pages share."""

from calculation.corrections import KIND_NAMES
from calculation.holdings import Change, Holding
from calculation.messages import Message, message, verbatim
from calculation.tables import Column, ColumnKind, Verdict
from reviews.committee.templatetags.proposals import verdict_name

RANK = Column("rank", message("Rank"))
SECTOR = Column("sector", message("Sector"), ColumnKind.TEXT)
VERDICT = Column("verdict", message("Outcome"), ColumnKind.TEXT)
REASON = Column("reason", message("Reason"), ColumnKind.TEXT)
CLAUSE = Column("clause", message("Clause"), ColumnKind.TEXT)
VERDICTS = {each: verdict_name(each) for each in Verdict}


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
