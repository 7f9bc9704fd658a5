"""The Nikkei 225's periodic review (guidebook 2(2), 2(4)①, 3(2)① and 3(3))."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date

from calculation.capping import weights
from calculation.choices import Choice
from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.nikkei225 import review_tables as tables
from calculation.nikkei225.factors import capped_paf
from calculation.nikkei225.review_candidates import Candidates
from calculation.nikkei225.review_cautions import review_cautions
from calculation.nikkei225.review_entries import ADJUST, entries, price_on_entry
from calculation.nikkei225.review_options import OPTIONS, aligned, options
from calculation.nikkei225.review_parameters import CAP_THRESHOLD, FACTOR_NOTICE, PARAMETERS, SCHEDULE
from calculation.nikkei225.review_revisions import Revision, factor_changes, revisions
from calculation.nikkei225.review_working import review_workings
from calculation.nikkei225.selection import Side
from calculation.nikkei225.standings import ranking
from calculation.nikkei225.universe import ineligibility
from calculation.outcome import Outcome
from calculation.reviewing.discretion import require_known
from calculation.reviewing.rules import ReviewRules
from calculation.reviewing.setting import Setting
from calculation.reviewing.weights import weights_chart, weights_table
from calculation.situation import Situation
from calculation.tables import Table
from calculation.timing import Timing


class Nikkei225Review(ReviewRules):
    parameters = PARAMETERS
    timetable = SCHEDULE

    def calculate(self, setting: Setting) -> Outcome:
        require_known(setting.choices, OPTIONS)
        candidates = Candidates(aligned(setting))
        entering, revised = entries(candidates), revisions(candidates)
        changes = _with_sectors(
            candidates, [*_replacements(candidates, entering), *factor_changes(candidates, revised)]
        )
        holdings = {code: revision.before for code, revision in revised.items()} | {
            each.code: each.holding
            for each in changes
            if each.holding and each.date == candidates.setting.effective_date
        }
        *workings, weighed = _tables(candidates, holdings, revised)
        return Outcome(
            title=candidates.setting.title,
            timing=candidates.setting.timing,
            changes=changes,
            cautions=tuple(review_cautions(candidates, revised, changes)),
            options=options(candidates, entering, revised, setting),
            tables=(*workings, weighed),
            constituents=tuple(holdings[code] for code in sorted(holdings)),
            ranking=ranking(candidates, (weights_chart(setting.edition[CAP_THRESHOLD], weighed),)),
            needs_committee=True,
            workings=review_workings(candidates, revised, changes),
        )

    def ineligibility(self, situation: Situation, code: str, day: date) -> Reason | None:
        return ineligibility(situation.facts, code, day)

    def correction_timing(self, situation: Situation, timing: Timing, added: Sequence[Choice]) -> Timing:
        """A PAF adjusted after a price swing has a shorter notice of its own (guidebook 3(2)①)."""
        if {choice.option for choice in added} != {ADJUST}:
            return timing
        days = situation.edition(timing.effective_date)[FACTOR_NOTICE]
        return Timing.with_notice(situation.calendar, timing.effective_date, days, base_date=timing.base_date)


def _replacements(candidates: Candidates, entering: Mapping[str, Holding]) -> list[Change]:
    setting, kinds = candidates.setting, {Side.ADD: ChangeKind.ADD, Side.DELETE: ChangeKind.DELETE}
    return [
        Change(
            setting.effective_date,
            pick.code,
            kind,
            pick.reason,
            holding=entering.get(pick.code),
            previous=setting.by_then.get(pick.code),
            optional=pick.swap is not None,
        )
        for side, kind in kinds.items()
        for pick in candidates.selection.on(side)
    ]


def _with_sectors(candidates: Candidates, changes: list[Change]) -> tuple[Change, ...]:
    start = candidates.selection.start
    in_date_order = sorted(changes, key=lambda change: change.date)
    return tuple(replace(change, sector=start.label(start.sector_of[change.code])) for change in in_date_order)


def _tables(
    candidates: Candidates, holdings: Mapping[str, Holding], revised: Mapping[str, Revision]
) -> tuple[Table, ...]:
    setting, entering = candidates.setting, {code: holdings[code] for code in candidates.codes(Side.ADD)}
    prices = {code: price_on_entry(setting, code) for code in entering} | {
        code: revision.price for code, revision in revised.items()
    }
    applied = {code: capped_paf(holding) for code, holding in holdings.items()}
    capped = weights(prices, applied)
    uncapped = weights(prices, {code: holding.factor for code, holding in holdings.items()})
    return (
        tables.sectors_table(candidates.selection),
        tables.waiting_table(candidates.selection),
        tables.entries_table(candidates, entering, capped),
        tables.caps_table(revised, setting.edition),
        tables.readings_table(candidates),
        weights_table(uncapped, capped, applied, {code: revision.weight for code, revision in revised.items()}),
    )
