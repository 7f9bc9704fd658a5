"""Corporate actions against each other, against share counts and against adjustment factors."""

import math
from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from itertools import combinations

from calculation.facts import Facts
from calculation.messages import message
from calculation.records import Action, ActionKind, ShareRecord
from calculation.rounding import plain
from reviews.market.importing.draft import Draft
from reviews.market.importing.inspection import check
from reviews.market.importing.tables import ACTIONS, SHARES, SUGGESTED_SPLITS
from reviews.market.suggestions import unconfirmed
from reviews.market.suspicions import Doubt, Suspicion

_CLOSE_TOGETHER = timedelta(days=62)
# A smaller split cannot be told from an ordinary day's move, or from an ordinary issue of shares.
_VISIBLE_SPLIT = math.log(1.25)
_SAME_COUNT = math.log(1.1)


def is_visible_split(action: Action) -> bool:
    return action.action == ActionKind.SPLIT and abs(math.log(action.ratio or 1)) >= _VISIBLE_SPLIT


@check(ACTIONS)
def repeated_actions(draft: Draft) -> Iterator[Suspicion]:
    """A file cannot move an action's date, as the date is part of what names it."""
    for code in sorted({action.code for action in draft.facts.actions}):
        for one, other in combinations(draft.facts.actions_of(code), 2):
            if (one.action, one.new_code) == (other.action, other.new_code) and other.date - one.date < _CLOSE_TOGETHER:
                text = message(
                    "%(code)s has the same kind of action on %(first)s and on %(second)s. "
                    "If one date replaces the other, cancel the wrong one.",
                    code=code,
                    first=one.date,
                    second=other.date,
                )
                yield Suspicion(Doubt.REPEATED_ACTION, text, code, first=one.date - _CLOSE_TOGETHER)


@check(ACTIONS, SUGGESTED_SPLITS)
def suggested_splits(draft: Draft) -> Iterator[Suspicion]:
    for each in unconfirmed(draft.facts, draft.rows(SUGGESTED_SPLITS)):
        text = message(
            "An adjustment factor says that %(code)s split %(ratio)s for 1 on %(day)s. No such action is on file.",
            code=each["code"],
            ratio=plain(each["ratio"]),
            day=each["date"],
        )
        yield Suspicion(Doubt.SUGGESTED_SPLIT, text, each["code"], first=each["date"])


@check(ACTIONS, SHARES)
def restated_shares(draft: Draft) -> Iterator[Suspicion]:
    for split in filter(is_visible_split, draft.facts.actions):
        if record := _restated_count(draft.facts, split):
            text = message(
                "%(code)s's count of %(shares)s shares on %(day)s seems to include its split of %(split_on)s "
                "already, so the split would be counted twice.",
                code=split.code,
                shares=f"{record.shares:,f}",
                day=record.date,
                split_on=split.date,
            )
            yield Suspicion(Doubt.RESTATED_SHARES, text, split.code, first=record.date)


def _restated_count(facts: Facts, split: Action) -> ShareRecord | None:
    """The last count before the split, if the counts take the split's step too early or not at all."""
    counts = [record for record in facts.shares_of(split.code) if record.shares]
    before = [record for record in counts if record.date < split.date]
    if not before:
        return None
    last, after, ratio = before[-1], counts[len(before) :], split.ratio or Decimal(1)
    if after:
        return last if _is_near(_surprise(facts, after[0]) * ratio) else None
    return last if before[:-1] and _is_near(_surprise(facts, last) / ratio) else None


def _surprise(facts: Facts, record: ShareRecord) -> Decimal:
    """The count over what the count before it and the splits between them would give."""
    eve = record.date - timedelta(days=1)
    expected = (facts.share_count(record.code, eve) or 1) * facts.split_ratio(record.code, eve, record.date)
    return (record.shares or 0) / expected


def _is_near(ratio: Decimal) -> bool:
    return abs(math.log(ratio)) < _SAME_COUNT
