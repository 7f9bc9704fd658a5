"""The rows of the files and of the API. A field is a column."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from calculation.rounding import plain


def trimmed(number: Decimal | None) -> Decimal | None:
    """Without an exponent or trailing zeros."""
    return None if number is None else Decimal(plain(number))


@dataclass(frozen=True)
class Constituent:
    date: dt.date
    index: str
    code: str
    name: str
    name_ja: str
    factor: Decimal
    capping_ratio: Decimal | None
    quantity: Decimal | None
    price: Decimal | None
    price_date: dt.date | None
    weight: Decimal | None
    status: str
    isin: str | None = None
    sector: str = ""
    listed_shares: Decimal | None = None
    free_float: Decimal | None = None


@dataclass(frozen=True)
class IndexChange:
    date: dt.date
    index: str
    change: str
    code: str
    name: str
    name_ja: str
    factor: Decimal | None
    capping_ratio: Decimal | None
    reason: str
    notice: str | None
    announced_on: dt.date | None


@dataclass(frozen=True)
class Level:
    date: dt.date
    level: Decimal
    divisor: Decimal
    total_return: Decimal | None
    net_total_return: Decimal | None


@dataclass(frozen=True)
class Event:
    date: dt.date
    index: str
    code: str
    isin: str | None
    name: str
    name_ja: str
    event: str
    ratio: Decimal | None
    quantity_before: Decimal | None
    quantity_after: Decimal | None
    announced_on: dt.date | None
    notice: str | None


@dataclass(frozen=True)
class Payment:
    date: dt.date
    index: str
    code: str
    kind: str
    ex_date: dt.date | None
    per_share: Decimal
    quantity: Decimal
    amount: Decimal
    divisor: Decimal | None


@dataclass(frozen=True)
class Summary:
    date: dt.date
    index: str
    level: Decimal
    divisor: Decimal
    total_return: Decimal | None
    net_total_return: Decimal | None
    constituents: int
    next_date: dt.date
    next_divisor: Decimal | None


@dataclass(frozen=True)
class LedgerRow:
    """One stock's part in an adjustment, or a correction of the divisor, which has no stock."""

    date: dt.date
    index: str
    kind: str
    divisor_before: Decimal
    divisor_after: Decimal
    sum_before: Decimal | None
    sum_after: Decimal | None
    code: str | None = None
    name: str = ""
    name_ja: str = ""
    quantity_before: Decimal | None = None
    quantity_after: Decimal | None = None
    price_before: Decimal | None = None
    price_after: Decimal | None = None
    effect: Decimal | None = None
    cause: str = ""
    cause_ja: str = ""
    notice: str | None = None


MEANINGS = {
    "date": _("The day on which the row holds. For a change, its effective date; for a dividend, the day it enters."),
    "index": _("The index’s short name, as in addresses."),
    "code": _("The stock’s code, as text."),
    "name": _("Its English name on the file’s day."),
    "name_ja": _("Its Japanese name on the file’s day."),
    "factor": _("The price adjustment factor before capping, the weight factor, the cap factor or 1, by index."),
    "capping_ratio": _("What the factor is reduced by, for a capped stock."),
    "quantity": _("What multiplies the price in the index: the capped factor or the index shares."),
    "price": _("In yen, taken ex-rights up to the row’s date, to at most 8 places."),
    "price_date": _("The close that the price comes from."),
    "weight": _("In percent, to 6 places."),
    "status": _("“constituent”, or “temporary” for a spun-off company held until it lists."),
    "isin": _("The stock’s ISIN, where one is on file."),
    "sector": _("In English: Nikkei’s sector for the Nikkei 225, and the exchange’s for the other indices."),
    "listed_shares": _("The number of listed shares."),
    "free_float": _("The free-float weight, from 0 to 1."),
    "change": _("“add”, “delete” or “factor”."),
    "reason": _("A fixed key for the reason. The notice gives it in words."),
    "notice": _("The number of the notice. Empty for changes made before this site’s first."),
    "announced_on": _("The day on which the notice was published. For an event without one, when it became public."),
    "event": _("“add”, “delete”, “factor”, “split”, “rights”, “spin_off”, “shares”, “free_float” or “transition”."),
    "ratio": _("New shares for each old one, where there is a split, a rights issue or a spin-off."),
    "quantity_before": _("The quantity at the close before the row’s date."),
    "quantity_after": _("The quantity from the open of the row’s date."),
    "kind": _("For a dividend, “estimate” or “true_up”. In the ledger, “adjustment” or “correction”."),
    "ex_date": _("The dividend’s ex-date."),
    "per_share": _("In yen: the estimate, or for a true-up the actual dividend less the estimate."),
    "amount": _("In yen: the dividend per share times the quantity that it is paid on."),
    "level": _("The closing level."),
    "divisor": _(
        "The divisor, or the base market value in yen. For a dividend, that of its ex-date once it has closed."
    ),
    "total_return": _("The total return index, where there is one."),
    "net_total_return": _("The same after tax, where there is one."),
    "constituents": _("The number of constituents at the close, without temporary holdings."),
    "next_date": _("The next business day."),
    "next_divisor": _("The divisor with which it opens. Empty while a base price or a share count is missing."),
    "divisor_before": _("The divisor before the adjustment."),
    "divisor_after": _("The divisor after the adjustment."),
    "sum_before": _("The sum of prices times quantities at the previous close."),
    "sum_after": _("The same at the day’s base prices and quantities."),
    "price_before": _("The stock’s previous closing price."),
    "price_after": _("The stock’s base price."),
    "effect": _("What the stock adds to the sum, in yen."),
    "cause": _("Why the stock moved, in English."),
    "cause_ja": _("The same in Japanese."),
}
