"""The PAF and capping ratio through a large-scale split or reverse split (guidebook 3(2)②, 3(3))."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import partial

from calculation.events.draft import Draft, move_date, timing_of
from calculation.events.matters import Matter, announced_on
from calculation.events.refs import ref_of
from calculation.events.rules import Event
from calculation.events.tenure import Tenure
from calculation.holdings import Change, ChangeKind, Reason
from calculation.messages import Refusal, message
from calculation.nikkei225.entries import sector_on
from calculation.nikkei225.factors import is_large_split, revised_for_split
from calculation.nikkei225.review_parameters import FACTOR_NOTICE, LARGE_SPLIT
from calculation.nikkei225.working import ratio_lines
from calculation.outcome import Outcome
from calculation.parameters import Basis
from calculation.public_reasons import split_explanation
from calculation.records import ActionKind
from calculation.situation import Situation
from calculation.working import inputs
from calculation.working.dates import acts_on, moved
from calculation.working.lines import Cited, Interpretation

_CLAUSE = "3(2)②"
_LARGE_SPLIT = Interpretation(
    message(
        "After a large-scale split or reverse split the PAF is multiplied by the ratio, rounded down to 0.1, and at "
        "least 0.1. It may exceed 1. A smaller split moves only the divisor."
    ),
    Basis.HOUSE,
)
_SPLIT = ActionKind.SPLIT.value
# The reasons of a review's factor changes, which have every earlier split in them.
_BY_REVIEW = {"cap", "cap_eased", "planned_factor"}


def large_splits(situation: Situation) -> Iterator[Matter]:
    tenure = Tenure(situation.membership)
    for action in situation.facts.actions:
        if action.action != ActionKind.SPLIT or not action.ratio:
            continue
        code, day, ref = action.code, situation.calendar.on_or_after(action.date), ref_of(action)
        if day > situation.membership.settled_through and _needs_revision(situation, tenure, code, action.ratio, day):
            title = message("Split of %(code)s", code=code)
            if action.ratio < 1:
                title = message("Reverse split of %(code)s", code=code)
            event = Event(f"split:{ref}", title, timing_of(situation, day, FACTOR_NOTICE), (ref,), (code,))
            yield Matter(event, partial(revise, event=event, ratio=action.ratio), announced_on(action), (_SPLIT, code))


def _needs_revision(situation: Situation, tenure: Tenure, code: str, ratio: Decimal, day: date) -> bool:
    """A review or an addition that takes effect on the ex-date has the split in its figures already."""
    if not tenure.holds(code, day) or any(change.date == day for change in tenure.changes_of(code)):
        return False
    if situation.today and _is_restated(tenure, code, day, situation.today):
        return False
    holding = situation.holdings(day)[code]
    return is_large_split(ratio, situation.edition(day)) and revised_for_split(holding, ratio) != holding


def _is_restated(tenure: Tenure, code: str, ex_date: date, through: date) -> bool:
    return any(
        ex_date < change.date <= through and change.reason.key in _BY_REVIEW for change in tenure.changes_of(code)
    )


def revise(draft: Draft, event: Event, ratio: Decimal) -> Outcome | None:
    """`None` if staff have moved it past a review that takes the split in."""
    (code,), ex_date = event.codes, event.timing.effective_date
    day = draft.offer_date(move_date(_CLAUSE)) or ex_date
    if day < ex_date:
        raise Refusal("The PAF cannot be revised before the ex-date, %(day)s.", day=ex_date)
    if draft.situation.today and _is_restated(Tenure(draft.situation.membership), code, ex_date, day):
        return None
    if (holding := draft.situation.holdings(day).get(code)) is None:
        raise Refusal("%(code)s is not a constituent on %(day)s.", code=code, day=day)
    explanation = split_explanation(ratio, ex_date)
    reason, sector = Reason(_SPLIT, explanation, _CLAUSE), sector_on(draft.situation, code, day)
    draft.changes.append(
        Change(day, code, ChangeKind.FACTOR, reason, revised_for_split(holding, ratio), holding, sector)
    )
    threshold = inputs.rule_value(draft.situation.edition(ex_date), LARGE_SPLIT)
    draft.explain(code, *map(Cited, event.refs), *inputs.holding(draft.situation, code, day), threshold, _LARGE_SPLIT)
    draft.explain(code, *ratio_lines(holding, ratio), acts_on(ex_date, ex_date), *moved(ex_date, day))
    draft.notice = FACTOR_NOTICE
    return draft.finish(event.title, day)
