"""The meeting pack: all that the committee needs for one revision, as a PDF."""

from collections.abc import Mapping
from dataclasses import replace

from django.utils.translation import gettext as _

from calculation.corrections import KIND_NAMES
from calculation.holdings import Change
from calculation.messages import Refusal, message, verbatim
from calculation.outcome import Outcome
from calculation.tables import (
    SECTORS,
    STOCK_COLUMN,
    Cell,
    ChartKind,
    Column,
    ColumnKind,
    Queue,
    Ranking,
    Standing,
    Table,
)
from reviews.committee.models import Proposal
from reviews.committee.tally import Tally
from reviews.committee.titles import exchange, full_title, subject_title
from reviews.core import clock, formatting
from reviews.core.models import User
from reviews.core.wording import listed, qualified, say
from reviews.exports.pdf import Document
from reviews.market.names import stock_names
from reviews.research.charts import plots
from reviews.research.pack_charts import bar_chart
from reviews.research.queue import NAMED, turns
from reviews.research.ranking import MOVING
from reviews.research.sectors import SectorRanking
from reviews.research.trade import BILLION, USUAL_SIZE, implied_trade
from reviews.research.wording import RANK, REASON, SECTOR, VERDICT, holding_text, in_column, outcome_name

_LONGEST_TABLE = 15
# The excerpt of a ranking shows this many stocks on each side of a cut-off.
_NEAR = 2


def meeting_pack(proposal: Proposal, outcome: Outcome, reader: User) -> bytes:
    """A pack under embargo names its reader on every page."""
    banner = embargo_banner(reader) if proposal.is_embargoed else ""
    footer = _("Meeting pack, revision %(number)s") % {"number": proposal.revision_number}
    document = Document(full_title(proposal), banner=banner, footer=footer)
    write_proposal(document, proposal, outcome)
    return document.render()


def embargo_banner(reader: User) -> str:
    return _("Under embargo. Copy for %(reader)s.") % {"reader": reader}


def write_proposal(document: Document, proposal: Proposal, outcome: Outcome) -> None:
    """Adds all about one proposal to a document, which may hold others. `outcome` is its `current_outcome`."""
    names = stock_names()
    document.facts(_particulars(proposal, outcome))
    _figures(document, changes_table(proposal, outcome), names)
    if outcome.ranking and outcome.ranking.queue:
        _figures(document, _queue(outcome.ranking, outcome.ranking.queue), names)
    _decisions_and_warnings(document, proposal, outcome)
    _workings(document, outcome, names)
    _trade(document, proposal, names)
    _questions(document, proposal, names)
    _opinions(document, Tally(proposal), names)


def _particulars(proposal: Proposal, outcome: Outcome) -> list[tuple[str, str]]:
    revision, timing = proposal.current_revision, outcome.timing
    return [
        *([(_("Base date"), formatting.weekday(timing.base_date))] if timing.base_date else []),
        (_("Publish on") if timing.announce_from else _("Publish by"), formatting.weekday(timing.announce_by)),
        (_("Effective"), formatting.weekday(timing.effective_date)),
        (_("Status"), qualified(proposal.get_state_display(), formatting.moment(clock.now()))),
        (_("Revision"), qualified(revision.number, formatting.moment(revision.created_at))),
        (_("Digest of the result"), revision.result_digest),
    ]


def changes_table(proposal: Proposal, outcome: Outcome) -> Table:
    rows = [_change_row(change) for change in outcome.changes]
    has_other_dates = any(change.date != outcome.timing.effective_date for change in outcome.changes)
    columns = (
        *([Column("date", message("Date"), ColumnKind.TEXT)] if has_other_dates else []),
        Column("kind", message("Change"), ColumnKind.TEXT),
        STOCK_COLUMN,
        Column("holding", proposal.rules.factor_name, ColumnKind.TEXT),
        REASON,
    )
    return Table("changes", message("Proposed changes"), columns, tuple(rows))


def _change_row(change: Change) -> dict[str, Cell]:
    kind, holding = KIND_NAMES[change.kind], holding_text(change.holding) if change.holding else None
    if holding and change.previous:
        holding = verbatim(f"{say(holding_text(change.previous))}\n→ {say(holding)}")
    reason = f"{say(change.reason.explanation)} {change.reason.clause}"
    return {
        "date": change.date.isoformat(),
        "kind": kind,
        "code": change.code,
        "holding": holding,
        "reason": verbatim(f"{reason}\n{_('Optional swap')}" if change.optional else reason),
    }


def _decisions_and_warnings(document: Document, proposal: Proposal, outcome: Outcome) -> None:
    if choices := proposal.current_revision.inputs.choices:
        document.heading(_("Staff’s overrides"))
        rows = [
            [say(each.label), listed(filter(None, [each.code, *each.values.values()])), each.note] for each in choices
        ]
        document.table([_("Override"), _("Concerning"), _("Reason")], rows)
    if outcome.cautions:
        document.heading(_("Warnings"))
        for caution in outcome.cautions:
            document.paragraph(say(caution.message))


def _workings(document: Document, outcome: Outcome, names: Mapping[str, str]) -> None:
    bars = {plot.chart.table: plot for plot in plots(outcome, names) if plot.chart.kind == ChartKind.BARS}
    if outcome.ranking:
        _figures(document, _excerpt(outcome.ranking), names)
    for table in outcome.tables:
        _figures(document, _abridged(table) if table.key in bars else table, names)
        if table.key in bars:
            plot = bars[table.key]
            document.drawing(bar_chart(plot), say(plot.chart.question), say(plot.chart.answer))
        if outcome.ranking and table.key == SECTORS:
            _figures(document, SectorRanking(outcome.ranking, table).firsts_table, names)


def _queue(ranking: Ranking, queue: Queue) -> Table:
    rows: list[dict[str, Cell]] = [
        {"turn": turn.label, **_standing_row(turn.standing)} for turn in turns(ranking, NAMED).values()
    ]
    columns = (Column("turn", message("Turn"), ColumnKind.TEXT), STOCK_COLUMN, RANK, *_deciding_columns(ranking))
    return Table("queue", message("Next in line"), columns, tuple(rows), queue.note)


def _excerpt(ranking: Ranking) -> Table:
    near = {cutoff.rank + step for cutoff in ranking.cutoffs for step in range(1 - _NEAR, _NEAR + 1)}
    rows = [
        _standing_row(standing) for standing in ranking.standings if standing.verdict in MOVING or standing.rank in near
    ]
    note = message(
        "The stocks that move or wait, and those at the cut-offs, which are at ranks %(ranks)s.",
        ranks=" / ".join(str(cutoff.rank) for cutoff in ranking.cutoffs),
    )
    return Table(
        "ranking", ranking.title, (RANK, STOCK_COLUMN, VERDICT, *_deciding_columns(ranking)), tuple(rows), note
    )


def _standing_row(standing: Standing) -> dict[str, Cell]:
    return {
        "rank": str(standing.rank) if standing.rank else None,
        "code": standing.code,
        "sector": standing.sector,
        "verdict": outcome_name(standing),
        **standing.figures,
    }


def _deciding_columns(ranking: Ranking) -> list[Column]:
    figures = [column for at, column in enumerate(ranking.columns) if at == 0 or column.key == ranking.measure]
    return [SECTOR, *figures] if any(standing.sector for standing in ranking.standings) else figures


def _trade(document: Document, proposal: Proposal, names: Mapping[str, str]) -> None:
    try:
        trade = implied_trade(proposal, USUAL_SIZE)
    except Refusal as refusal:
        document.heading(_("Implied trade"))
        document.paragraph(say(refusal.message))
        return
    table = trade.table(trade.orders)
    title = message("Implied trade for trackers with %(assets)s", assets=formatting.yen_short(USUAL_SIZE * BILLION))
    columns = tuple(each for each in table.columns if each.key not in {"shares", "daily_value"})
    _figures(document, _abridged(replace(table, title=title, columns=columns)), names)


def _questions(document: Document, proposal: Proposal, names: Mapping[str, str]) -> None:
    if questions := proposal.questions.with_answers():
        document.heading(_("Members’ questions"))
    for question in questions:
        document.paragraph("\n".join(exchange(question, names)))


def _opinions(document: Document, tally: Tally, names: Mapping[str, str]) -> None:
    if not tally.has_something_to_say:
        return
    document.heading(_("Opinions so far"))
    document.paragraph(f"{say(tally.standing)}\n{say(tally.counts)}")
    rows = [
        [str(opinion.member), opinion.get_stance_display(), subject_title(opinion, names), opinion.comment]
        for opinion in tally.positions
    ]
    rows += [[str(conflict.member), _("Recused"), "", conflict.interest] for conflict in tally.conflicts]
    if rows:
        document.table([_("Member"), _("Opinion"), _("Concerning"), _("Comment")], rows)


def _figures(document: Document, table: Table, names: Mapping[str, str]) -> None:
    if table.rows:
        document.figures(_in_large_units(table), names)
    else:
        document.heading(say(table.title))
        document.paragraph(_("None."))


def _in_large_units(table: Table) -> Table:
    sums = [column for column in table.columns if column.kind == ColumnKind.YEN]
    rows = (row | {column.key: in_column(row.get(column.key), column) for column in sums} for row in table.rows)
    return replace(table, rows=tuple(rows))


def _abridged(table: Table) -> Table:
    if len(table.rows) <= _LONGEST_TABLE:
        return table
    note = message(
        "%(note)s The first %(shown)s of %(count)s rows.",
        note=table.note or "",
        shown=_LONGEST_TABLE,
        count=len(table.rows),
    )
    return replace(table, rows=table.rows[:_LONGEST_TABLE], note=note)
