"""Corporate actions against each other, against share counts and against adjustment factors."""

import math
from collections.abc import Iterator
from datetime import timedelta
from decimal import Decimal
from itertools import combinations

from calculation.facts import Facts
from calculation.messages import Message, message
from calculation.records import Action, ActionKind, ShareRecord
from calculation.rounding import plain
from reviews.market.checks.figures import are_apart
from reviews.market.importing.draft import Draft
from reviews.market.importing.registry import check
from reviews.market.importing.tables import ACTIONS, SHARES, SUGGESTED_SPLITS
from reviews.market.suggestions import unconfirmed
from reviews.market.suspicions import Doubt, Suspicion

_CLOSE_TOGETHER = timedelta(days=62)
# A smaller split cannot be told from an ordinary day's move, or from an ordinary issue of shares.
_VISIBLE_SPLIT = math.log(1.25)
# A split takes legal effect the day after its record date, so a company counts the old shares past the ex-date.
_UNTIL_LEGAL_EFFECT = timedelta(days=7)
_LARGEST_SPLIT = 100
_SAME_COUNT = math.log(1.1)


def is_visible_split(action: Action) -> bool:
    return action.action == ActionKind.SPLIT and abs(math.log(action.ratio or 1)) >= _VISIBLE_SPLIT


@check(ACTIONS, scope="repeated_actions")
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


@check(ACTIONS, scope="odd_ratios")
def odd_ratios(draft: Draft) -> Iterator[Suspicion]:
    """A ratio that is wrong on its face need not wait for the prices of its ex-date."""
    for action in draft.facts.actions:
        if action.action not in {ActionKind.SPLIT, ActionKind.RIGHTS} or not action.ratio:
            continue
        is_void = action.action == ActionKind.SPLIT and action.ratio == 1
        if is_void or are_apart(action.ratio, 1, _LARGEST_SPLIT):
            problem = message(
                "A ratio of %(ratio)s new shares for each old one is unlikely.", ratio=plain(action.ratio)
            )
            text = message("%(code)s on %(day)s: %(problem)s", code=action.code, day=action.date, problem=problem)
            yield Suspicion(Doubt.IMPLAUSIBLE_TERMS, text, action.code, first=action.announced_on)


@check(ACTIONS, SUGGESTED_SPLITS, scope="suggested_splits")
def suggested_splits(draft: Draft) -> Iterator[Suspicion]:
    for split in unconfirmed(draft.facts, draft.rows(SUGGESTED_SPLITS)):
        code, day = split["code"], split["date"]
        named = {"code": code, "ratio": plain(split["ratio"]), "day": day}
        if (on_file := draft.facts.split_ratio(code, day - timedelta(days=1), day)) == 1:
            text = message(
                "An adjustment factor says that %(code)s split %(ratio)s for 1 on %(day)s. No such action is on file.",
                **named,
            )
        else:
            text = message(
                "An adjustment factor says that %(code)s split %(ratio)s for 1 on %(day)s. "
                "The split on file, %(splits)s, does not fit.",
                splits=plain(on_file),
                **named,
            )
        yield Suspicion(Doubt.SUGGESTED_SPLIT, text, code, first=day)


@check(ACTIONS, SHARES, scope="restated_shares")
def restated_shares(draft: Draft) -> Iterator[Suspicion]:
    for split in filter(is_visible_split, draft.facts.actions):
        if record := _misplaced_count(draft.facts, split):
            yield Suspicion(Doubt.RESTATED_SHARES, _misplacement(record, split), split.code, first=record.date)


def is_at_odds_with_a_split(facts: Facts, record: ShareRecord) -> bool:
    """Whether the step to this count is the size of a split that `restated_shares` warns about."""
    surprise = _surprise(facts, record)
    return any(
        (_is_near(surprise * split.ratio) or _is_near(surprise / split.ratio)) and _misplaced_count(facts, split)
        for split in filter(is_visible_split, facts.actions_of(record.code))
        if split.ratio
    )


def _misplaced_count(facts: Facts, split: Action) -> ShareRecord | None:
    """The count that is on the wrong side of the split, if the counts take its step too early, late or not at all."""
    counts = [record for record in facts.shares_of(split.code) if record.shares]
    before = [record for record in counts if record.date < split.date]
    if not before:
        return None
    last, after, ratio = before[-1], counts[len(before) :], split.ratio or Decimal(1)
    steps_early = len(before) > 1 and _is_near(_surprise(facts, last) / ratio)
    if not after:
        return last if steps_early else None
    if not _is_near(_surprise(facts, after[0]) * ratio):
        return None
    steps_late = len(after) > 1 and _is_near(_surprise(facts, after[1]) / ratio)
    is_too_soon = after[0].date - split.date <= _UNTIL_LEGAL_EFFECT
    return after[0] if (steps_late or is_too_soon) and not steps_early else last


def _misplacement(record: ShareRecord, split: Action) -> Message:
    named = {"code": split.code, "shares": f"{record.shares:,f}", "day": record.date, "split_on": split.date}
    if record.date < split.date:
        return message(
            "%(code)s's count of %(shares)s shares on %(day)s seems to include its split of %(split_on)s "
            "already, so the split would be counted twice.",
            **named,
        )
    return message(
        "%(code)s's count of %(shares)s shares on %(day)s seems to be from before its split of %(split_on)s, "
        "so it would undo the split.",
        **named,
    )


def _surprise(facts: Facts, record: ShareRecord) -> Decimal:
    """The count over what the count before it and the splits between them would give."""
    eve = record.date - timedelta(days=1)
    expected = (facts.share_count(record.code, eve) or 1) * facts.split_ratio(record.code, eve, record.date)
    return (record.shares or 0) / expected


def _is_near(ratio: Decimal) -> bool:
    return abs(math.log(ratio)) < _SAME_COUNT
