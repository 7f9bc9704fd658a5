"""Small made-up markets, one for each index, to which a test adds the facts that it is about."""

from datetime import date
from decimal import Decimal
from functools import cache

import pandas as pd

from calculation.choices import Choice
from calculation.facts import Facts
from calculation.holdings import Change, ChangeKind, Holding, Membership, Opening, Reason
from calculation.messages import verbatim
from calculation.parameters import Amendment
from calculation.prices import Prices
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
OPENING = date(2026, 1, 30)
LATER = date(2027, 1, 1)
PRICED_DAYS = (OPENING, date(2026, 3, 31), date(2026, 4, 30), date(2026, 6, 30), date(2026, 7, 31), date(2026, 10, 30))


def on(text):
    """A day of 2026, as "05-08"."""
    return date.fromisoformat(f"2026-{text}")


def action(code, kind, day, ratio=None, *, to=None, lists=None, price=None, announced=None, ref=""):
    ratio, price = (None if each is None else Decimal(str(each)) for each in (ratio, price))
    return Action(
        code, ActionKind(kind), on(day), ratio, price, to, lists and on(lists), announced and on(announced), ref
    )


def designation(code, kind, day, lifted=None, ref=""):
    return Designation(code, DesignationKind(kind), on(day), lifted and on(lifted), ref)


def row(code, day, **stated):
    return Classification(on(day), code, **stated)


def listing(code, day, **stated):
    return row(code, day, **{"market": Market.PRIME, "listed_on": on(day), "topix": True} | stated)


def choice(option, code="", **values):
    return Choice(option, code, {name: str(on(value)) if name == "date" else value for name, value in values.items()})


def decided(day, kind, code):
    holding = None if kind == "delete" else Holding(code)
    return Change(on(day), code, ChangeKind(kind), Reason("decided", verbatim("")), holding)


def listed(changes):
    """Changes as "05-08 add 1007 0.5", for comparing."""
    return [
        " ".join(
            [
                f"{each.date:%m-%d}",
                each.kind,
                each.code,
                *([f"{each.holding.factor.normalize():f}"] if each.holding else []),
            ]
        )
        for each in changes
    ]


class Desk:
    """An index against a market, answering its events as the office would."""

    def __init__(self, slug, situation):
        self.index, self.situation = INDICES[slug], situation

    def find(self, today=LATER):
        return self.index.events.find(self.situation, today)

    def resolve(self, *choices, key=None):
        return self.index.events.resolve(self.situation, key or self.find()[0].key, choices)

    def changes(self, *choices, key=None):
        return listed(self.resolve(*choices, key=key).changes)

    def after(self, *choices, key=None):
        """The desk once the first event, or that of `key`, is published."""
        return self.having(*self.resolve(*choices, key=key).changes)

    def having(self, *changes):
        return Desk(self.index.slug, self.situation.with_changes(changes))

    def outcomes(self):
        """Every event that calls for a change, each answered after those before it."""
        desk, outcomes = self, {}
        while event := next((each for each in desk.find() if not each.watch and each.key not in outcomes), None):
            outcomes[event.key] = desk.resolve(key=event.key)
            desk = desk.having(*outcomes[event.key].changes)
        return outcomes

    def all_changes(self):
        return listed(change for outcome in self.outcomes().values() for change in outcome.changes)


@cache
def _prices(closes):
    """The earlier a stock comes, the more liquid it is."""
    rows = [
        (day, code, close * 1.01, close, close, 1e9 / place)
        for day in PRICED_DAYS
        for place, (code, close) in enumerate(closes, 1)
    ]
    frame = pd.DataFrame(rows, columns=["date", "code", "high", "low", "close", "value"])
    return Prices.from_frame(frame.assign(date=pd.to_datetime(frame["date"])))


def _desk(slug, records, closes, holdings, values=None, settled=OPENING):
    kinds = (Classification, ShareRecord, Designation, Action, Dividend)
    tables = (tuple(each for each in records if isinstance(each, kind)) for kind in kinds)
    facts = Facts(*tables, _prices(tuple(closes.items())))
    membership = Membership(Opening(OPENING, tuple(holdings)), (), settled)
    amendments = (Amendment(date(2025, 1, 1), values),) if values else ()
    return Desk(slug, INDICES[slug].situation(facts, membership, amendments))


def nikkei225(*records, holdings=(), values=None, settled=OPENING):
    """Six constituents, 1001 to 1006, whose adjusted prices add up to 600,000; outsiders 1007 to 1014.

    Odd codes are in Technology and even ones in Materials, but 1011 and 1012 in Financials. The group ends with 1012.
    """
    codes = [str(code) for code in range(1001, 1015)]
    industries = {code: "Electric Machinery" if int(code) % 2 else "Steel" for code in codes}
    industries |= {"1011": "Banking", "1012": "Banking"}
    rows = [Classification(LONG_AGO, code, market=Market.PRIME, nikkei_industry=industries[code]) for code in codes]
    closes = dict.fromkeys(codes[:6], 100_000) | dict.fromkeys(codes[6:], 1_000) | {"1008": 11_000}
    sitting = {code: Holding(code) for code in codes[:6]} | {each.code: each for each in holdings}
    small = {"size": 6, "group_size": 12, "top_rank": 2, "cap_threshold": "1", "swap_gap": "99"}
    return _desk("nikkei225", [*rows, *records], closes, sitting.values(), small | (values or {}), settled)


def _banks():
    """8001 to 8020, largest first. 80nn has (100 − nn) million shares at ¥1,000."""
    codes = [str(code) for code in range(8001, 8021)]
    bank = {"market": Market.PRIME, "nikkei_industry": "Banking", "tse_sector": "7050", "topix": True}
    rows = [Classification(LONG_AGO, code, **bank) for code in codes]
    return codes, rows + [ShareRecord(LONG_AGO, code, Decimal((8100 - int(code)) * 10**6)) for code in codes]


def bank_top10(*records, count=10):
    codes, rows = _banks()
    holdings = [Holding(code, Decimal(500)) for code in codes[:count]]
    return _desk("bank-top10", [*rows, *records], dict.fromkeys(codes, 1_000), holdings)


def banks_high_dividend(*records, count=15):
    codes, rows = _banks()
    dividends = [Dividend(code, on("03-31"), total=Decimal((8100 - int(code)) ** 2 * 10**5)) for code in codes]
    holdings = [Holding(code, Decimal("0.5"), selected_by="total_dividends") for code in codes[: min(3, count)]]
    holdings += [Holding(code, selected_by="dividend_yield") for code in codes[3:count]]
    return _desk("banks-high-dividend", [*rows, *dividends, *records], dict.fromkeys(codes, 1_000), holdings)


def ex_financials(*records, values=None):
    """Members 3001 to 3004. Outside are 3005 (not in TOPIX), 3006 (a bank) and 3007 (an insurance holding company)."""
    member = {"market": Market.PRIME, "tse_sector": "9050", "topix": True}
    stocks = {str(code): member for code in range(3001, 3005)} | {
        "3005": member | {"topix": False},
        "3006": member | {"tse_sector": "7050"},
        "3007": member | {"holding_company": "insurance"},
    }
    rows = [Classification(LONG_AGO, code, **stated) for code, stated in stocks.items()]
    rows += [ShareRecord(LONG_AGO, code, Decimal(10**6)) for code in stocks]
    return _desk("ex-financials", [*rows, *records], dict.fromkeys(stocks, 1_000), (), values)
