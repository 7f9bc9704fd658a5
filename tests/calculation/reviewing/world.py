"""Small made-up markets for the reviews' tests."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from functools import partial

import numpy as np

from calculation.choices import Choice
from calculation.facts import Facts
from calculation.holdings import Change, ChangeKind, Holding, Membership, Opening, Reason
from calculation.messages import verbatim
from calculation.parameters import Amendment
from calculation.prices import COLUMNS, Panel, Prices
from calculation.records import (
    Action,
    ActionKind,
    Classification,
    Designation,
    DesignationKind,
    Dividend,
    Market,
    ShareRecord,
)
from calculation.registry import INDICES

LONG_AGO = date(2015, 1, 5)
BILLION = 10**9
INDUSTRY_OF = {"T": "Electric Machinery", "F": "Banking", "C": "Foods", "M": "Steel"}


def day(text):
    return date.fromisoformat(text) if text else None


def choice(option, code="", **values):
    return Choice(option, code, {name: str(value) for name, value in values.items()})


def holding(code, factor="1", ratio=None, planned=None, by=None):
    return Holding(code, Decimal(factor), ratio and Decimal(ratio), planned and Decimal(planned), by)


class World:
    def __init__(self, slug, base, **parameters):
        self.index, self.base, self.parameters = INDICES[slug], day(base), parameters
        self.classifications, self.shares, self.designations, self.actions, self.dividends = [], [], [], [], []
        self.prices, self.holdings, self.changes, self.settled_through = {}, {}, [], LONG_AGO

    def stock(self, code, **profile):
        self.classifications = [each for each in self.classifications if each.code != code]
        self.classifications.append(Classification(LONG_AGO, code, **{"market": Market.PRIME, **profile}))

    def reclassify(self, code, on, **profile):
        self.classifications.append(Classification(day(on), code, **profile))

    def trade(self, code, on=None, close=1000, **figures):
        self.prices[day(on) or self.base, code] = {"close": close, "high": 101, "low": 100, "value": 1e9, **figures}

    def reprice(self, code, close):
        self.prices[self.base, code]["close"] = close

    def hold(self, code, *args, **kwargs):
        self.holdings[code] = holding(code, *args, **kwargs)

    def designate(self, code, kind, on, lifted=None):
        self.designations.append(Designation(code, DesignationKind(kind), day(on), day(lifted)))

    def act(self, code, kind, on, ratio=None, announced=None, new_code=None, listing=None):
        ratio = ratio and Decimal(ratio)
        self.actions.append(
            Action(code, ActionKind(kind), day(on), ratio, None, new_code, day(listing), day(announced))
        )

    def pay(self, code, total, record="2026-03-31", announced=None, **more):
        total = None if total is None else Decimal(total)
        self.dividends.append(Dividend(code, day(record), total=total, announced_on=day(announced), **more))

    def decide(self, on, kind, code, *args, **kwargs):
        stated = None if kind == "delete" else holding(code, *args, **kwargs)
        self.changes.append(Change(day(on), code, ChangeKind(kind), Reason("other", verbatim("")), stated))

    def bank(self, code, cap, price=1000, free_float=None, **profile):
        """A bank with a market capitalisation of `cap` billion yen."""
        self.stock(code, **{"nikkei_industry": "Banking", "tse_sector": "7050", "topix": True, **profile})
        self.trade(code, close=price)
        shares = Decimal(cap) * BILLION / price
        self.shares = [each for each in self.shares if each.code != code]
        self.shares.append(ShareRecord(LONG_AGO, code, shares, free_float and Decimal(free_float)))

    def shuffle(self, random):
        for rows in (self.classifications, self.shares, self.designations, self.actions, self.dividends):
            random.shuffle(rows)
        self.prices, self.holdings = (
            dict(random.sample(list(rows.items()), len(rows))) for rows in (self.prices, self.holdings)
        )

    @property
    def situation(self):
        months = defaultdict(dict)
        for (on, code), figures in self.prices.items():
            months[on.replace(day=1)][on, code] = figures
        prices = Prices({month: partial(_panel, rows) for month, rows in months.items()})
        rows = (self.classifications, self.shares, self.designations, self.actions, self.dividends)
        opening = Opening(LONG_AGO, tuple(self.holdings.values())) if self.holdings else None
        membership = Membership(opening, tuple(self.changes), self.settled_through)
        edition = Amendment(self.base, self.parameters)
        return self.index.situation(Facts(*map(tuple, rows), prices), membership, (edition,))

    def review(self, *choices):
        return Result(self.index.reviews.review(self.situation, self.base, choices))


class Result:
    def __init__(self, outcome):
        self.outcome = outcome
        self.additions, self.deletions, self.revisions = (
            {each.code: each.reason.key for each in outcome.changes if each.kind == kind} for kind in ChangeKind
        )
        self.holdings = {each.code: each for each in outcome.constituents}
        self.standings = {each.code: each for each in outcome.ranking.standings}
        self.ranked = [each.code for each in outcome.ranking.standings if each.rank]
        self.cautions = {each.key: each.codes for each in outcome.cautions}
        self.tables = {each.key: each.rows for each in outcome.tables}
        self.options = {(each.key, each.code) for each in outcome.options}


def nikkei(line, base="2026-01-30", **parameters):
    """Stocks in order of liquidity, each a sector's letter: a capital for a constituent.

    The code is the rank, as "01". The top 3 earn an addition, the group is the top 12, and the cap is out of reach.
    """
    letters = line.replace(" ", "")
    defaults = {"top_rank": 3, "group_size": 12, "cap_threshold": "1", "size": sum(map(str.isupper, letters))}
    world = World("nikkei225", base, **defaults | {"prime_size": len(letters)} | parameters)
    for rank, letter in enumerate(letters, 1):
        code = f"{rank:02}"
        world.stock(code, nikkei_industry=INDUSTRY_OF[letter.upper()])
        world.trade(code, value=(1000 - rank) * 1e6)
        if letter.isupper():
            world.hold(code)
    return world


def _panel(rows):
    days, codes = sorted({on for on, _ in rows}), list(dict.fromkeys(code for _, code in rows))
    matrices = {name: np.full((len(days), len(codes)), np.nan) for name in COLUMNS}
    for (on, code), figures in rows.items():
        for name, figure in figures.items():
            matrices[name][days.index(on), codes.index(code)] = np.nan if figure is None else figure
    return Panel(tuple(days), tuple(codes), **matrices)
