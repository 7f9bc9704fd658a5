"""What can happen to a company: the rows that report it, and what it does to the prices."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from calculation.calendar import Calendar

CALENDAR = Calendar()
SPLITS = {"split": Decimal(5), "reverse_split": Decimal("0.2"), "small_split": Decimal("1.25")}
ENDINGS = ("delisting", "merger", "share_transfer")
KINDS = (*SPLITS, *ENDINGS, "alert", "supervision", "rights", "spin_off", "new_shares", "leaves_topix", "dividend")


@dataclass(frozen=True)
class Story:
    """`other` is the survivor or the new company, and `scale` multiplies the story's figure, as a slip would."""

    kind: str
    code: str
    day: date
    announced_on: date
    other: str
    profile: dict
    price: Decimal
    shares: int
    scale: Decimal = Decimal(1)

    @property
    def listing_day(self):
        return CALENDAR.after(self.day, 2)

    @property
    def ratio(self):
        return SPLITS.get(self.kind, Decimal("0.25" if self.kind == "rights" else 1)) * self.scale

    @property
    def payment(self):
        """A rights issue's price, or a spun-off company's reference price."""
        return round(self.price / 10, 2)

    def rows(self):
        """The story's row in each table."""
        stock = {"code": self.code}
        dated = stock | {"date": self.day, "announced_on": self.announced_on}
        action = dated | {"action": self.kind}
        if self.kind in SPLITS:
            return {"actions": action | {"action": "split", "ratio": self.ratio}}
        if self.kind in ("share_transfer", "spin_off"):
            return self._with_new_company(action)
        ex_dividend = {"record_date": CALENDAR.next(self.day), "ex_date": self.day}
        return {
            "delisting": {"actions": action},
            "merger": {"actions": action | {"ratio": self.ratio, "new_code": self.other}},
            "rights": {"actions": action | {"ratio": self.ratio, "price": self.payment}},
            "alert": {"designations": stock | {"designation": "alert", "designated_on": self.day}},
            "supervision": {"designations": stock | {"designation": "supervision", "designated_on": self.day}},
            "new_shares": {"shares": dated | {"shares": Decimal(self.shares) * self.scale}},
            "leaves_topix": {"securities": dated | {"topix": False}},
            "dividend": {"dividends": stock | ex_dividend | {"estimate": self.payment * self.scale / 10}},
        }[self.kind]

    def move_prices(self, day, prices, last_prices):
        """Apply what the story does on `day`. A stock that stops trading moves from `prices` to `last_prices`."""
        price = prices.get(self.code)
        if day == self.day and price:
            if self.kind in SPLITS:
                prices[self.code] = price / self.ratio
            elif self.kind == "rights":
                prices[self.code] = (price + self.ratio * self.payment) / (1 + self.ratio)
            elif self.kind == "spin_off":
                prices[self.code] = price - self.ratio * self.payment
            elif self.kind in ENDINGS:
                last_prices[self.code] = prices.pop(self.code)
        if day == self.listing_day and self.kind == "spin_off":
            prices[self.other] = self.payment
        if day == self.listing_day and self.kind == "share_transfer":
            prices[self.other] = last_prices[self.code] / self.ratio

    def _with_new_company(self, action):
        terms = {"ratio": self.ratio, "new_code": self.other, "new_listing_date": self.listing_day}
        if self.kind == "spin_off":
            terms["price"] = self.payment
        new = {"date": self.day, "code": self.other, "announced_on": self.announced_on}
        names = {"name": f"Newco {self.other}", "name_ja": f"新会社{self.other}"}
        return {
            "securities": self.profile | new | names | {"listed_on": self.listing_day},
            "shares": new | {"shares": self.shares * self.ratio},
            "actions": action | terms,
        }
