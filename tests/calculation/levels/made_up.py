"""Tiny markets whose levels can be worked out by hand. 2026-03-02 is a Monday."""

from datetime import date
from decimal import Decimal

import pandas as pd

from calculation.calendar import Calendar
from calculation.facts import Facts
from calculation.holdings import Change, ChangeKind, Holding, Membership, Opening, Reason
from calculation.levels.holds import Scrutiny, official_series
from calculation.messages import verbatim
from calculation.prices import Prices
from calculation.records import Action, ActionKind, Dividend, ShareRecord
from calculation.registry import INDICES

NIKKEI, TOP10, HIGH_DIVIDEND, EX_FINANCIALS = INDICES.values()
START = date(2026, 3, 2)


def march(day):
    return date(2026, 3, day)


def exact(values):
    return {name: Decimal(str(value)) if isinstance(value, int | float) else value for name, value in values.items()}


def action(code, kind, day, **terms):
    return Action(code, ActionKind(kind), day, **exact(terms))


def dividend(code, ex_date, **terms):
    return Dividend(code, ex_date, ex_date, **exact(terms))


def shares(code, count=None, day=date(2000, 1, 4), **factors):
    return ShareRecord(day, code, **exact({"shares": count, **factors}))


def change(day, code, kind, factor=1, **terms):
    holding = None if kind == "delete" else Holding(code, **exact({"factor": factor, **terms}))
    return Change(day, code, ChangeKind(kind), Reason("test", verbatim("")), holding)


def daily(closes, start=START, quotes=None):
    """Each stock's closes on successive business days; `None` is a day without a trade."""
    calendar = Calendar()
    rows = [
        {"date": calendar.after(start, offset), "code": code, "close": close}
        for code, series in closes.items()
        for offset, close in enumerate(series)
        if close is not None
    ]
    for row in rows:
        row["quote"] = (quotes or {}).get((row["code"], row["date"]), float("nan"))
    return Prices.from_frame(pd.DataFrame(rows).astype({"date": "datetime64[s]"}))


def situation(index, factors, closes, *, changes=(), start=START, opening=None, amendments=(), **facts):
    holdings = tuple(
        factor if isinstance(factor, Holding) else Holding(code, Decimal(str(factor)))
        for code, factor in factors.items()
    )
    prices = closes if isinstance(closes, Prices) else daily(closes, start)
    figures = exact({"divisor": 1} if opening is None else opening)
    membership = Membership(Opening(start, holdings, **figures), tuple(changes), start)
    tables = {name: tuple(rows) if isinstance(rows, list) else rows for name, rows in facts.items()}
    return index.situation(Facts(prices=prices, **tables), membership, amendments)


def series(index, factors, closes, *, scrutiny=None, **rest):
    made = situation(index, factors, closes, **rest)
    return official_series(index, made, made.facts.prices.last_day, scrutiny or Scrutiny())


def column(result, name="level"):
    return [str(getattr(close.reading, name)) for close in result.closes]
