"""Levels and changes in the layouts of the commands, which the downloads share."""

from collections.abc import Iterable
from dataclasses import astuple

from calculation.holdings import Change
from reviews.exports.sheets import Sheet, Value
from reviews.levels.models import Figures
from reviews.levels.published import COLUMNS


def levels_sheet(closes: Iterable[Figures]) -> Sheet:
    return Sheet("levels", COLUMNS, [astuple(each) for each in closes])


def changes_sheet(changes: Iterable[Change]) -> Sheet:
    header = ("date", "code", "change", "reason", "factor", "capping_ratio")
    return Sheet("changes", header, [_change_row(each) for each in changes])


def _change_row(change: Change) -> list[Value]:
    holding = change.holding
    factors = [holding.factor, holding.capping_ratio] if holding else [None, None]
    return [change.date, change.code, change.kind, change.reason.key, *factors]
