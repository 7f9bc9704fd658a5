"""The working of each change in a Nikkei 225 review."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from calculation.holdings import Change, ChangeKind, Holding
from calculation.messages import message
from calculation.nikkei225 import factors, working
from calculation.nikkei225 import review_parameters as rules
from calculation.nikkei225.review_candidates import Candidates
from calculation.nikkei225.review_entries import price_on_entry
from calculation.nikkei225.review_revisions import Revision
from calculation.nikkei225.sectors import Sectors
from calculation.nikkei225.selection import SECTOR_BALANCE, SECTOR_SWAP, WITHIN_SECTOR, Pick
from calculation.parameters import Basis
from calculation.reviewing.setting import Setting
from calculation.working import inputs
from calculation.working.lines import Dating, Interpretation, Line, Working
from calculation.working.numbers import digits, exactly, percentage

_ABSOLUTE = Interpretation(
    message("Stocks that meet an absolute criterion come first, up to the limit on each side, in order of rank."),
    Basis.HOUSE,
)
_BALANCE = Interpretation(
    message(
        "The shorter side is filled one stock at a time: an addition from the sector with the lowest gap that has a "
        "candidate, a deletion from the sector with the highest gap. Gaps are not rounded."
    ),
    Basis.HOUSE,
)
_SWAP = Interpretation(
    message(
        "While places remain and two sectors are out of balance either way, one more stock leaves and one more joins. "
        "Nikkei often leaves these places unused, so the swap is optional."
    ),
    Basis.HOUSE,
)
_WITHIN_SECTOR = Interpretation(
    message(
        "While places remain, a sector’s least liquid constituent gives way to its most liquid non-constituent, "
        "where that leads by the most ranks and by enough. The swap is optional."
    ),
    Basis.ASSUMED,
)
_OVERRIDE = Interpretation(message("The guidebook leaves the final choice to the office, which records its reason."))
_CAP = Interpretation(
    message(
        "The test uses the sitting constituents’ weights on the base date, and “exceeds” and “below” are strict. "
        "The ratio moves in steps of 0.1 until the capped PAF changes."
    ),
    Basis.CHECKED,
)
# By a pick's reason: the parameters that it turns on, and the interpretation.
_PICKS = {
    "high_liquidity": ((rules.TOP_RANK, rules.CHANGE_LIMIT), _ABSOLUTE),
    "low_liquidity": ((rules.GROUP_SIZE, rules.CHANGE_LIMIT), _ABSOLUTE),
    SECTOR_BALANCE: ((rules.GROUP_SIZE,), _BALANCE),
    SECTOR_SWAP: ((rules.GROUP_SIZE, rules.SWAP_GAP, rules.CHANGE_LIMIT), _SWAP),
    WITHIN_SECTOR: ((rules.SAME_SECTOR_LEAD, rules.CHANGE_LIMIT), _WITHIN_SECTOR),
}


def review_workings(
    candidates: Candidates, revised: Mapping[str, Revision], changes: Sequence[Change]
) -> tuple[Working, ...]:
    setting = candidates.setting
    total = factors.adjusted_sum(setting.facts, setting.sitting, setting.base_date)
    lines = {pick.code: list(_pick_lines(candidates, pick)) for pick in candidates.selection.picks}
    for change in changes:
        if change.kind == ChangeKind.FACTOR:
            lines.setdefault(change.code, []).extend(_revision_lines(setting, revised[change.code], change, total))
        elif change.holding:
            lines[change.code] += _entry_lines(setting, change.holding, total)
    return tuple(Working.of(code, own) for code, own in lines.items())


def _pick_lines(candidates: Candidates, pick: Pick) -> Iterator[Line]:
    setting, selection = candidates.setting, candidates.selection
    parameters, interpretation = _PICKS.get(pick.reason.key, ((), _OVERRIDE))
    yield from working.liquidity_lines(candidates.liquidity, pick.code)
    yield from (inputs.rule_value(setting.edition, parameter) for parameter in parameters)
    if pick.reason.key in {SECTOR_BALANCE, SECTOR_SWAP, WITHIN_SECTOR}:
        classified_on = Sectors(setting.edition).day_for(setting.base_date)
        yield working.sector_figure(setting.facts, selection.start, pick.code, classified_on)
    if pick.gap is not None and pick.reason.key in _PICKS:
        yield from working.gap_lines(selection.start, pick.code, pick.gap, setting.edition)
    yield interpretation


def _entry_lines(setting: Setting, holding: Holding, total: Fraction) -> Iterator[Line]:
    code, edition = holding.code, setting.edition
    yield from working.entry_lines(
        setting.facts, code, setting.base_date, setting.effective_date, total, edition, setting.splits_known_on
    )
    yield from working.override_lines(factors.entry_paf(price_on_entry(setting, code), total, edition), holding)


def _revision_lines(setting: Setting, revision: Revision, change: Change, total: Fraction) -> Iterator[Line]:
    """The step up of a half PAF, the cap test, and the day's step where staff phase the cap in."""
    code, before, after = change.code, revision.before, revision.after
    yield from inputs.holding(setting.situation, code, setting.base_date)
    yield from inputs.splits(setting.facts, code, setting.base_date, change.date, setting.splits_known_on)
    if before.planned_factor and not after.planned_factor:
        yield message(
            "The half PAF of %(half)s rises to the planned %(planned)s",
            half=exactly(before.factor),
            planned=exactly(after.factor),
        )
        yield working.HALVING
    if not revision.moves_the_cap:
        return
    yield inputs.price(setting.facts, code, setting.base_date)
    yield working.sum_figure(total, setting.base_date)
    is_eased = revision.weight <= setting.edition[rules.CAP_THRESHOLD]
    yield inputs.rule_percentage(setting.edition, rules.RELEASE_THRESHOLD if is_eased else rules.CAP_THRESHOLD)
    yield working.capped_paf_line(setting.sitting[code])
    yield message(
        "Weight = price × capped PAF ÷ sum = %(price)s × %(factor)s ÷ %(sum)s = %(weight)s",
        price=digits(setting.facts.price(code, setting.base_date) or 0),
        factor=exactly(factors.capped_paf(setting.sitting[code])),
        sum=digits(total, 2),
        weight=percentage(revision.weight),
    )
    old, new = (exactly(holding.capping_ratio or factors.ONE) for holding in (before, after))
    yield message("The capping ratio moves from %(old)s to %(new)s", old=old, new=new)
    yield working.capped_paf_line(after)
    yield _CAP
    if change.holding and (change.holding != after or change.date != setting.effective_date):
        ratio = exactly(change.holding.capping_ratio or factors.ONE)
        yield Dating(message("An override phases it in: %(ratio)s from %(day)s.", ratio=ratio, day=change.date))
