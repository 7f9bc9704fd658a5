"""A fund that tracks an index. It imports nothing of the product, and sees only what `read(day, name)` gives it."""

from collections import defaultdict
from decimal import ROUND_HALF_UP, Decimal

TAX = Decimal("0.20315")
# The TOPIX indices' levels are a thousand times their market value over the base market value.
BASE_VALUE = 1000


def rounded(number):
    return Decimal(number).quantize(Decimal("0.01"), ROUND_HALF_UP)


def value(stocks):
    return sum(Decimal(stock["price"]) * Decimal(stock["quantity"]) for stock in stocks)


def quantities(stocks):
    return {stock["code"]: Decimal(stock["quantity"]) for stock in stocks}


class Fund:
    """It starts from the first close's figures and carries its own from there. Give it 50 digits to work with."""

    def __init__(self, read, *, is_topix):
        self.read, self.is_topix = read, is_topix
        self.closes = read("latest", "levels")
        self.adjusted_on = {entry["date"] for entry in read("latest", "ledger")}
        self.dividends = defaultdict(list)
        for dividend in read("latest", "dividends"):
            self.dividends[dividend["date"]].append(dividend)
        first = self.closes[0]
        stocks = read(first["date"], "closing")
        self.held, self.sum, self.divisor = quantities(stocks), value(stocks), Decimal(first["divisor"])
        self.level, self.total = Decimal(first["level"]), Decimal(first["total_return"])
        self.net = None if is_topix else Decimal(first["net_total_return"])
        self.return_base = self.sum * BASE_VALUE / self.total
        self.events_seen = set()

    def follow(self, number):
        """Go through the day of that close, and return its figures as the fund has calculated them."""
        told_on, eve, day = (self.closes[max(0, number - back)]["date"] for back in (2, 1, 0))
        stocks, opening_sum = self.read(day, "closing"), self.sum
        if day in self.adjusted_on:
            self._trade(told_on, day)
            opening_sum = self._open(eve, day)
        assert self.held == quantities(stocks), f"Nobody told the fund of a change on {day}"
        closing_sum, paid = value(stocks), self.dividends[day]
        if self.is_topix:
            self.return_base *= (opening_sum - sum(Decimal(dividend["amount"]) for dividend in paid)) / self.sum
            self.level = rounded(closing_sum * BASE_VALUE / self.divisor)
            self.total = rounded(closing_sum * BASE_VALUE / self.return_base)
        else:
            previous, self.level = self.level, rounded(closing_sum / self.divisor)
            points = sum(Decimal(dividend["amount"]) / Decimal(dividend["divisor"]) for dividend in paid)
            self.total = rounded(self.total * (self.level + rounded(points)) / previous)
            self.net = rounded(self.net * (self.level + rounded(points * (1 - TAX))) / previous)
        self.sum = closing_sum
        figures = {
            "level": self.level,
            "divisor": self.divisor,
            "total_return": self.total,
            "net_total_return": self.net,
        }
        return {"date": day, **{name: f"{figure:f}" if figure else "" for name, figure in figures.items()}}

    def _trade(self, told_on, day):
        """It trades at the close before the change, on the file of the day before that."""
        for event in self.read(told_on, "events"):
            if event["date"] == day:
                assert self.held.pop(event["code"], 0) == Decimal(event["quantity_before"]), event
                assert event["announced_on"] <= told_on, event
                if quantity := Decimal(event["quantity_after"]):
                    self.held[event["code"]] = quantity
                self.events_seen.add(event["event"])

    def _open(self, eve, day):
        """A base price has at most eight places, so the exact divisor comes from the summary."""
        stocks, (summary,) = self.read(eve, "opening"), self.read(eve, "summary")
        assert (quantities(stocks), summary["next_date"]) == (self.held, day)
        carried, self.divisor = self.divisor * value(stocks) / self.sum, Decimal(summary["next_divisor"])
        assert abs(carried / self.divisor - 1) < Decimal("1e-9"), day
        return value(stocks)
