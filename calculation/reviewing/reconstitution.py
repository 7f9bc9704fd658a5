"""What the reviews share that choose their whole list afresh: the two bank indices'."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from calculation.events.refs import ref_of
from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.messages import Message, message
from calculation.outcome import Caution, Outcome
from calculation.records import Action, ActionKind
from calculation.reviewing import cautions
from calculation.reviewing.setting import Setting
from calculation.reviewing.universe import INELIGIBLE
from calculation.tables import Cell, Rival, Standing, Verdict
from calculation.working import inputs
from calculation.working.lines import Cited, Line, Working
from calculation.working.numbers import exactly


def with_buffer(ranked: Sequence[str], protected: Iterable[str], count: int) -> list[str]:
    """The protected stocks first, then the others, both in the order of `ranked`, until there are `count`."""
    first = set(protected)
    return sorted(ranked, key=lambda code: code not in first)[:count]


@dataclass(frozen=True)
class Seats:
    """Who can take a seat, given what happens between the base date and the effective date.

    A constituent that has gone by then yields its seat to the next in line only where the review `restores_the_count`.
    """

    setting: Setting
    clause: str
    restores_the_count: bool

    @cached_property
    def transfers(self) -> dict[str, Action]:
        """The constituents whose new parent has taken their place by then, and so inherits their result."""
        setting = self.setting
        return {
            code: action
            for code in sorted(setting.gone)
            for action in setting.facts.actions_of(code)
            if action.action == ActionKind.SHARE_TRANSFER and action.new_code in setting.entrants
        }

    def survivor(self, code: str) -> str | None:
        """The outsider that has joined by absorbing the constituent."""
        absorbing = (each.new_code for each in self.setting.coming_actions(code) if each.action == ActionKind.MERGER)
        return next((each for each in absorbing if each in self.setting.entrants), None)

    def holder(self, code: str) -> str:
        transfer = self.transfers.get(code)
        return transfer.new_code if transfer and transfer.new_code else code

    def obstacle(self, code: str) -> Reason | None:
        """Why a ranked stock cannot be selected, if it cannot."""
        if self.restores_the_count and code in self.setting.gone and code not in self.transfers:
            return Reason("leaving", message("Another decision removes it by the effective date."), self.clause)
        if code not in self.setting.sitting and self.setting.announced_delisting(code):
            return Reason("delisting", message("It is due to be delisted by the effective date."), self.clause)
        return None

    def open_to(self, ranked: Iterable[str]) -> list[str]:
        return [code for code in ranked if self.obstacle(code) is None]


@dataclass(frozen=True)
class Reconstitution:
    """`selected` holds the new list by base-date code, and `reasons` why each stock considered is on it or not."""

    seats: Seats
    selected: Mapping[str, Holding]
    reasons: Mapping[str, Reason]

    @property
    def in_their_own_right(self) -> set[str]:
        """The selected stocks, less those that a new parent stands in for."""
        return self.selected.keys() - self.seats.transfers.keys()

    def standing(
        self,
        code: str,
        rank: int | None,
        figures: dict[str, Cell],
        rival: Rival | None = None,
        *,
        in_a_buffer: bool = False,
    ) -> Standing:
        sits, reason = code in self.seats.setting.sitting, self.reasons[code]
        if code in self.selected:
            verdict = Verdict.KEPT if sits else Verdict.ADDED
        elif sits:
            verdict = Verdict.DELETED
        else:
            verdict = Verdict.OUTSIDE if rank else Verdict.INELIGIBLE
        return Standing(
            code,
            rank,
            sits,
            verdict,
            reason,
            figures=figures,
            stays_in_a_buffer=in_a_buffer and verdict == Verdict.KEPT,
            rival=rival,
            changes_anyway=code in self.seats.setting.gone and code not in self.seats.transfers,
        )

    def outcome(
        self,
        size: int,
        inherit: Callable[[list[tuple[Holding, Decimal]]], Holding],
        revised: Callable[[Holding, Holding], Reason],
    ) -> Outcome:
        """`inherit` makes a new parent's holding from the old companies', each with its ratio.

        `revised` says why a holding that stays goes from the one to the other.
        """
        setting = self.seats.setting
        places = setting.situation.factor_places
        holdings = {code: holding.with_places(places) for code, holding in self._by_holder(inherit).items()}
        changes = (*self._replacements(holdings), *self._revisions(holdings, revised))
        return Outcome(
            title=setting.title if setting.sitting else _initial_title(setting),
            timing=setting.timing,
            changes=changes,
            cautions=tuple(self._cautions(changes, len(holdings), size)),
            constituents=tuple(holdings[code] for code in sorted(holdings)),
        )

    def workings(self, changes: Iterable[Change], lines_of: Callable[[str], Iterable[Line]]) -> tuple[Working, ...]:
        """`lines_of` gives a stock's working by its code on the base date. A new parent shows its predecessors'."""
        setting, workings = self.seats.setting, []
        for change in changes:
            lines: list[Line] = list(inputs.holding(setting.situation, change.code, setting.effective_date))
            transfers = [action for action in self.seats.transfers.values() if action.new_code == change.code]
            for action in transfers:
                lines += [Cited(ref_of(action)), *lines_of(action.code)]
            if not transfers:
                lines += lines_of(change.code)
            elif change.holding:
                factor = exactly(change.holding.factor)
                lines.append(message("As the new parent, it takes over with a factor of %(factor)s", factor=factor))
            workings.append(Working.of(change.code, lines))
        return tuple(workings)

    def _by_holder(self, inherit: Callable[[list[tuple[Holding, Decimal]]], Holding]) -> dict[str, Holding]:
        setting = self.seats.setting
        holdings, estates = {}, dict[str, list[tuple[Holding, Decimal]]]()
        for code, holding in self.selected.items():
            if transfer := self.seats.transfers.get(code):
                estates.setdefault(self.seats.holder(code), []).append((holding, transfer.ratio or Decimal(1)))
            elif code not in setting.gone:
                holdings[code] = holding
            elif survivor := self.seats.survivor(code):
                holdings.setdefault(survivor, setting.by_then[survivor])
        return holdings | {parent: replace(inherit(estate), code=parent) for parent, estate in estates.items()}

    def _replacements(self, holdings: Mapping[str, Holding]) -> Iterator[Change]:
        setting = self.seats.setting
        day, reasons = setting.effective_date, {self.seats.holder(code): why for code, why in self.reasons.items()}
        unknown = Reason(INELIGIBLE, message("It was not in the universe on the base date."), self.seats.clause)
        for code, holding in holdings.items():
            if code not in setting.by_then:
                yield Change(day, code, ChangeKind.ADD, reasons[code], holding)
        for code, previous in setting.by_then.items():
            if code not in holdings:
                yield Change(day, code, ChangeKind.DELETE, reasons.get(code, unknown), previous=previous)

    def _revisions(
        self, holdings: Mapping[str, Holding], revised: Callable[[Holding, Holding], Reason]
    ) -> Iterator[Change]:
        setting = self.seats.setting
        for code, previous in setting.by_then.items():
            if (holding := holdings.get(code)) and holding != previous:
                yield Change(
                    setting.effective_date, code, ChangeKind.FACTOR, revised(previous, holding), holding, previous
                )

    def _cautions(self, changes: Sequence[Change], count: int, size: int) -> Iterator[Caution]:
        setting = self.seats.setting
        yield from cautions.left_unranked(self.reasons)
        yield from cautions.other_changes(setting, changes)
        yield from cautions.wrong_count(count, size)


def _initial_title(setting: Setting) -> Message:
    return message("Initial selection effective %(day)s", day=setting.effective_date)
