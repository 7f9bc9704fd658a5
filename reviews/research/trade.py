"""The trade that a proposal implies for the funds that track its index."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from django.utils.translation import pgettext

from calculation.levels.pro_forma import Shift
from calculation.messages import Refusal, message, verbatim
from calculation.reviewing.figures import fixed, listing, percent
from calculation.reviewing.trading import Window
from calculation.tables import STOCK_COLUMN, Cell, Column, ColumnKind, Table
from reviews.committee.models import Proposal
from reviews.levels.effects import effect_of

BILLION = 10**9
USUAL_SIZE = Decimal(1000)
TRADING_MONTHS = 3

_COLUMNS = (
    STOCK_COLUMN,
    Column("side", message("Trade"), ColumnKind.TEXT),
    Column("before", message("Weight before"), ColumnKind.PERCENT),
    Column("after", message("Weight after"), ColumnKind.PERCENT),
    Column("amount", message("Amount"), ColumnKind.YEN),
    Column("shares", message("Shares"), ColumnKind.SIGNED),
    Column("daily_value", message("Mean daily trading value"), ColumnKind.YEN),
    Column("days", message("Days of trading value")),
)


@dataclass(frozen=True)
class Order:
    """`amount` is in yen, and negative for a sale."""

    shift: Shift
    amount: Fraction
    daily_value: Fraction | None

    @property
    def days(self) -> Fraction | None:
        return abs(self.amount) / self.daily_value if self.daily_value else None

    def cells(self) -> dict[str, Cell]:
        before, after = self.shift.before, self.shift.after
        price = next((each.price for each in (after, before) if each and each.price), None)
        return {
            "code": self.shift.code,
            "side": message("Buy") if self.amount > 0 else message("Sell"),
            "before": percent(before.weight, 3) if before and before.weight else None,
            "after": percent(after.weight, 3) if after and after.weight else None,
            "amount": fixed(self.amount),
            "shares": fixed(self.amount / price) if price else None,
            "daily_value": fixed(self.daily_value) if self.daily_value else None,
            "days": None if self.days is None else fixed(self.days, 3),
        }


@dataclass(frozen=True)
class Trade:
    """The orders are the changed stocks' first, then the others', each by size."""

    assets: Decimal
    priced_on: date
    orders: list[Order]

    @property
    def bought(self) -> str:
        return fixed(sum((each.amount for each in self.orders if each.amount > 0), Fraction()))

    @property
    def turnover(self) -> str:
        return percent(Fraction(self.bought) / Fraction(self.assets))

    @property
    def hardest(self) -> dict[str, Cell] | None:
        """The order that takes the most days of trading value."""
        order = max((each for each in self.orders if each.days), key=lambda each: each.days or 0, default=None)
        return order.cells() if order else None

    def table(self, orders: list[Order]) -> Table:
        note = message(
            "At the closing prices of %(day)s, against the mean daily trading value of the %(months)s months to then. "
            "Shares that a tracker receives in a merger or a share transfer are counted as bought.",
            day=self.priced_on,
            months=TRADING_MONTHS,
        )
        # Elsewhere the same English word means the shares outstanding.
        to_trade = verbatim(pgettext("to trade", "Shares"))
        columns = tuple(replace(column, label=to_trade) if column.key == "shares" else column for column in _COLUMNS)
        return Table("trade", message("Implied trade"), columns, tuple(each.cells() for each in orders), note)


def implied_trade(proposal: Proposal, billions: Decimal) -> Trade:
    if (effect := effect_of(proposal)) is None:
        raise Refusal("This proposal changes no constituent or factor, so there is nothing to trade.")
    shifts, assets = effect.result.shifts, billions * BILLION
    held = ((each.code, position) for each in shifts for position in (each.before, each.after) if position)
    if unvalued := sorted({code for code, position in held if position.value is None}):
        raise Refusal("These stocks lack a price or a share count: %(codes)s.", codes=listing(unvalued))
    window = Window.of_months(TRADING_MONTHS, effect.priced_on)
    daily = window.daily_values(effect.situation.facts, [each.code for each in shifts])
    changed = {change.code for change in effect.changes}
    orders = [
        Order(each, move * Fraction(assets), daily.get(each.code)) for each in shifts if (move := each.weight_change)
    ]
    orders.sort(key=lambda each: (each.shift.code not in changed, -abs(each.amount)))
    return Trade(assets, effect.priced_on, orders)
