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


MEANINGS = {
    "date": _("The day on which the row holds. For a change, its effective date."),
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
    "announced_on": _("The day on which that notice was published."),
    "level": _("The closing level."),
    "divisor": _("The divisor, or the base market value in yen."),
    "total_return": _("The total return index, where there is one."),
    "net_total_return": _("The same after tax, where there is one."),
}
