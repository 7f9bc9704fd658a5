"""What a notice may tell of one proposal. Only what is read here can reach the public.

Staff's notes, checks, warnings, opinions and a review's working tables are never read.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date

from calculation.corrections import substance
from calculation.facts import Facts
from calculation.holdings import Change, ChangeKind
from calculation.records import Action
from calculation.rulings import Ruling
from calculation.tables import ColumnKind, Table
from reviews.announcements.phrasing import codes_named_in
from reviews.committee.gathering import ruling_of
from reviews.committee.models import Proposal
from reviews.indices.decisions import load_rulings


@dataclass(frozen=True)
class Subject:
    """One proposal's part of a notice, in no language yet.

    A correction has `cancelled` changes, which will not take place, and `amended` ones, which go ahead with other
    figures. `actions` holds the corporate actions that the changes give as their reason.
    """

    proposal: Proposal
    changes: tuple[Change, ...]
    cancelled: tuple[Change, ...]
    amended: tuple[Change, ...]
    tables: tuple[Table, ...]
    actions: tuple[Action, ...]

    @property
    def codes(self) -> set[str]:
        """Every stock that it may name."""
        changes = (*self.changes, *self.cancelled, *first_announced(self.proposal))
        codes = {change.code for change in changes}
        codes |= {code for change in changes for code in codes_named_in(change.reason.explanation)}
        codes |= {code for action in self.actions for code in (action.code, action.new_code) if code}
        return codes | codes_named_in(self.proposal.original.bare_title) | _codes_in(self.tables)


def subject_of(proposal: Proposal, facts: Facts, day: date) -> Subject:
    """`day` is the day of publication."""
    changes = _changes_of(proposal)
    voided = _voided_by(proposal)
    restated = set(map(_identity, voided)) & set(map(_identity, changes))
    actions = (_action_behind(change, facts, day) for change in changes)
    return Subject(
        proposal,
        changes,
        cancelled=tuple(change for change in voided if _identity(change) not in restated),
        amended=tuple(change for change in changes if _identity(change) in restated),
        tables=_public_tables(proposal),
        actions=tuple(dict.fromkeys(filter(None, actions))),
    )


def first_announced(proposal: Proposal) -> tuple[Change, ...]:
    """The changes that give a notice its title. A correction takes the title of what it corrects."""
    return _changes_of(proposal.original)


def decision_of(proposal: Proposal) -> Ruling:
    """What the proposal does to the index, whether it is published yet or not."""
    changes = proposal.current_revision.outcome.changes
    if proposal.decision:
        return Ruling(proposal.matter, changes, proposal.decision.voids_from)
    return ruling_of(proposal) if proposal.corrects else Ruling(proposal.matter, changes)


def of_kind(changes: Iterable[Change], kind: ChangeKind) -> list[Change]:
    return [change for change in changes if change.kind == kind]


def _changes_of(proposal: Proposal) -> tuple[Change, ...]:
    stated = proposal.current_revision.outcome.changes
    if not stated and proposal.decision_id:
        # A spin-off that release 1.0 published has its changes in its decision alone.
        stated = load_rulings(proposal.rules, [proposal.decision_id])[0].changes
    changes = filter(_concerns_funds, stated)
    order = list(ChangeKind)
    return tuple(sorted(changes, key=lambda change: (change.date, order.index(change.kind), change.code)))


def _concerns_funds(change: Change) -> bool:
    """Not so if all that moves is the criterion under which a constituent is kept."""
    holding, previous = change.holding, change.previous
    if holding is None or previous is None or holding.selected_by == previous.selected_by:
        return True
    return replace(previous, selected_by=holding.selected_by) != holding


def _voided_by(proposal: Proposal) -> list[Change]:
    """What a correction takes back, and does not state again just as it was."""
    voids_from = decision_of(proposal).voids_from
    if proposal.corrects is None or voids_from is None:
        return []
    kept = substance(_changes_of(proposal))
    earlier = _changes_of(proposal.corrects)
    return [change for change in earlier if change.date >= voids_from and substance([change]) - kept]


def _identity(change: Change) -> tuple[date, str, ChangeKind]:
    return change.date, change.code, change.kind


def _action_behind(change: Change, facts: Facts, day: date) -> Action | None:
    """The stock's own action, or the one that creates it, of the kind that the reason names and nearest in date."""
    actions = (*facts.actions_of(change.code), *facts.origins_of(change.code))
    named = (action for action in actions if action.action == change.reason.key and action.is_known(day))
    return min(named, key=lambda action: abs(action.date - change.date), default=None)


def _public_tables(proposal: Proposal) -> tuple[Table, ...]:
    """All of a statement's. Any other proposal's are working papers, but for one that stands in for its changes."""
    outcome = proposal.current_revision.outcome
    if proposal.kind == Proposal.Kind.STATEMENT:
        return outcome.tables
    return tuple(table for table in outcome.tables if table.key == "notice" and not outcome.changes)


def _codes_in(tables: Iterable[Table]) -> set[str]:
    return {
        cell
        for table in tables
        for column in table.columns
        if column.kind == ColumnKind.STOCK
        for row in table.rows
        if isinstance(cell := row.get(column.key), str)
    }
