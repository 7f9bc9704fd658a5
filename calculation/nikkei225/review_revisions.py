"""The sitting constituents' factors: a half PAF's step up, and the cap tests (guidebook 3(2)①, 3(3))."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise

from calculation.calendar import DAY
from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.messages import Refusal, message
from calculation.nikkei225 import factors
from calculation.nikkei225.review_candidates import Candidates
from calculation.nikkei225.review_parameters import CAP_THRESHOLD, RELEASE_THRESHOLD, SCHEDULE
from calculation.nikkei225.selection import Side
from calculation.records import ActionKind
from calculation.reviewing.discretion import day_of, number_of
from calculation.reviewing.figures import percent
from calculation.reviewing.setting import Setting
from calculation.rounding import plain

PHASE = "phase"
DEFER = "defer"


@dataclass(frozen=True)
class Revision:
    """A stock that stays: its base-date `weight`, and its holding on the effective date `before` and `after`.

    `price` is the base date's, in the shares that `before` counts. A `stuck` stock is over the cap, yet cannot fall.
    `lacks_a_split` is for a large split that the review may not see, and that no other decision has put in `before`.
    """

    weight: Fraction
    price: Fraction
    before: Holding
    after: Holding
    reason: Reason | None = None
    stuck: bool = False
    lacks_a_split: bool = False

    @property
    def moves_the_cap(self) -> bool:
        return self.after.capping_ratio != self.before.capping_ratio


def revisions(candidates: Candidates) -> dict[str, Revision]:
    setting = candidates.setting
    prices = factors.adjusted_prices(setting.facts, setting.sitting, setting.base_date)
    total, deleted = sum(prices.values()), candidates.codes(Side.DELETE)
    stated = setting.interim.stated(setting.effective_date)
    deferred = {choice.code for choice in setting.chosen(DEFER)}
    thresholds = setting.edition[RELEASE_THRESHOLD], setting.edition[CAP_THRESHOLD]
    found = {}
    for code, holding in setting.sitting.items():
        if code in deleted:
            continue
        since, latest = stated.get(code, (setting.base_date, holding))
        revision = _unrevised(setting, latest, max(since, setting.base_date), prices[code] / total)
        if code not in candidates.leaving:
            revision = _cap_tested(revision if code in deferred else _stepped_up(revision), *thresholds)
        found[code] = revision
    for code in deferred - set(deleted):
        if code not in found or not found[code].before.planned_factor:
            raise Refusal("%(code)s has no half factor to raise in this review.", code=code)
    return found


def factor_changes(candidates: Candidates, revised: dict[str, Revision]) -> list[Change]:
    setting = candidates.setting
    for choice in setting.chosen(PHASE):
        revision = revised.get(choice.code)
        if not (revision.moves_the_cap if revision else choice.code in candidates.codes(Side.DELETE)):
            raise Refusal("The capping ratio of %(code)s does not change in this review.", code=choice.code)
    return [change for each in revised.values() if each.reason for change in _in_steps(setting, each, each.reason)]


def exposed_to_splits(candidates: Candidates, revised: Mapping[str, Revision]) -> list[str]:
    """The stocks whose factors the review states, and would state wrongly by overlooking a split."""
    restated = (code for code, each in revised.items() if each.reason and each.lacks_a_split)
    return [*candidates.codes(Side.ADD), *restated]


def _unrevised(setting: Setting, holding: Holding, stated_on: date, weight: Fraction) -> Revision:
    code, facts = holding.code, setting.facts
    unstated = facts.split_ratio(code, stated_on, setting.effective_date, known_on=setting.splits_known_on)
    price = factors.entry_price(facts, code, setting.base_date, stated_on) / Fraction(unstated)
    carried = _through_splits(setting, holding, stated_on, setting.effective_date)
    in_hindsight = _through_splits(replace(setting, hindsight=True), holding, stated_on, setting.effective_date)
    return Revision(weight, price, carried, carried, lacks_a_split=carried != in_hindsight)


def _through_splits(setting: Setting, holding: Holding, after: date, through: date) -> Holding:
    for action in setting.facts.actions_of(holding.code):
        due = action.action == ActionKind.SPLIT and after < action.date <= through
        if not (due and action.ratio and action.is_known(setting.splits_known_on)):
            continue
        if factors.is_large_split(action.ratio, setting.situation.edition(action.date)):
            holding = factors.revised_for_split(holding, action.ratio)
    return holding


def _stepped_up(revision: Revision) -> Revision:
    half = revision.after
    if half.planned_factor is None:
        return revision
    text = message(
        "It entered at a half factor, which rises from %(half)s to the planned %(planned)s.",
        half=plain(half.factor),
        planned=plain(half.planned_factor),
    )
    whole = replace(half, factor=half.planned_factor, planned_factor=None)
    return replace(revision, after=whole, reason=Reason("planned_factor", text, "3(2)①"))


def _cap_tested(revision: Revision, release: Decimal, cap: Decimal) -> Revision:
    if revision.weight > cap:
        if (lower := factors.tightened(revision.after)) is None:
            return replace(revision, stuck=True)
        text = message(
            "Its weight of %(weight)s%% on the base date exceeds %(limit)s%%.",
            weight=percent(revision.weight),
            limit=plain(cap * 100),
        )
        return replace(revision, after=lower, reason=Reason("cap", text, "3(3)"))
    if revision.weight < release and factors.is_capped(revision.after):
        text = message(
            "It is capped, and its weight of %(weight)s%% on the base date is below %(limit)s%%.",
            weight=percent(revision.weight),
            limit=plain(release * 100),
        )
        return replace(revision, after=factors.eased(revision.after), reason=Reason("cap_eased", text, "3(3)"))
    return revision


def _in_steps(setting: Setting, revision: Revision, reason: Reason) -> list[Change]:
    """One change, or one for each step where staff phase the cap in."""
    phases = _phases(setting, revision)
    days = [setting.effective_date, *(until for until, _ in phases)]
    holdings = [*(factors.with_ratio(revision.after, ratio) for _, ratio in phases), revision.after]
    changes = []
    for day, previous, holding in zip(days, [revision.before, *holdings], holdings, strict=False):
        old, new = (_through_splits(setting, each, setting.effective_date, day) for each in (previous, holding))
        changes.append(Change(day, holding.code, ChangeKind.FACTOR, reason, new, old))
    return changes


def _phases(setting: Setting, revision: Revision) -> list[tuple[date, Decimal]]:
    """Each ratio on the way, with the day on which the next step replaces it."""
    chosen = (choice for choice in setting.chosen(PHASE) if choice.code == revision.after.code)
    phases = sorted((day_of(choice, "until"), number_of(choice, "ratio")) for choice in chosen)
    if not phases:
        return []
    old, new = (each.capping_ratio or Decimal(1) for each in (revision.before, revision.after))
    if any((later - earlier) * (new - old) <= 0 for earlier, later in pairwise([old, *(r for _, r in phases), new])):
        raise Refusal("Each step's ratio must lie further on the way from %(old)s to %(new)s.", old=old, new=new)
    last = SCHEDULE.next_review(setting.situation, setting.effective_date + DAY).effective_date
    days = [setting.effective_date, *(until for until, _ in phases), last]
    if any(later <= earlier or not setting.facts.calendar.is_business_day(later) for earlier, later in pairwise(days)):
        raise Refusal(
            "Each step needs a business day of its own after %(first)s and before %(last)s.",
            first=setting.effective_date,
            last=last,
        )
    return phases
