"""The tables that an import can change. A later app adds its own from a module named `importing`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.module_loading import autodiscover_modules

from calculation.calendar import Calendar
from calculation.messages import Message, message
from reviews.market import models
from reviews.market.models import Fact, Values
from reviews.market.reading import SCHEMAS, Kind

Key = tuple[Any, ...]


@dataclass(frozen=True)
class FactTable:
    """`ref` is the pattern of a new row's ref. Files state the rows that share their `whole` columns in full, so a
    stored row that they leave out is retired. A row that is not `worth_keeping` is read and passed over.
    A table that `is_read_by_stock` is long, and no check reads it, so files are compared with their own stocks' rows.
    """

    model: type[Fact]
    label: Message
    key: tuple[str, ...]
    kind: Kind | None = None
    ref: str = ""
    whole: tuple[str, ...] = ()
    worth_keeping: Callable[[Values], bool] = bool
    is_read_by_stock: bool = False

    def __hash__(self) -> int:
        return hash(self.model)

    def key_of(self, row: Values) -> Key:
        return tuple(row.get(name, "") for name in self.key)

    def name_of(self, row: Values) -> str:
        return " ".join(str(part) for part in self.key_of(row) if part)


_READ: dict[Kind, FactTable] = {}


def register(kind: Kind, model: type[Fact], **options: Any) -> FactTable:
    """Store the readers' tables of this kind in this model."""
    _READ[kind] = FactTable(model, SCHEMAS[kind].label, SCHEMAS[kind].key, kind, **options)
    return _READ[kind]


def readable_tables() -> dict[Kind, FactTable]:
    autodiscover_modules("importing")
    return _READ


def _is_news_to_the_calendar(closure: Values) -> bool:
    return Calendar().is_business_day(closure["date"])


CLASSIFICATIONS = register(Kind.SECURITIES, models.Classification, ref="{code}-classified-{date}")
SHARES = register(Kind.SHARES, models.ShareRecord)
DESIGNATIONS = register(Kind.DESIGNATIONS, models.Designation, ref="{code}-designated-{designation}-{designated_on}")
ACTIONS = register(Kind.ACTIONS, models.Action, ref="{code}-{action}-{date}")
DIVIDENDS = register(Kind.DIVIDENDS, models.Dividend)
DIVIDEND_NOTICES = register(Kind.DIVIDEND_NOTICES, models.DividendNotice, is_read_by_stock=True)
STATEMENTS = register(Kind.STATEMENTS, models.FinancialStatement, is_read_by_stock=True)
SUGGESTED_SPLITS = register(Kind.PROPOSED_SPLITS, models.SuggestedSplit)
CLOSURES = register(Kind.CLOSURES, models.Closure, worth_keeping=_is_news_to_the_calendar)
LEVELS = register(Kind.LEVELS, models.PublishedLevel)
register(Kind.WEIGHTS, models.PublishedWeight)
register(Kind.BASKETS, models.BasketHolding, whole=("index", "date", "fund"))

LISTINGS = FactTable(models.Listing, message("Complete lists"), ("scope", "date"))
EARLY_PRICES = FactTable(models.EarlyPrices, message("Days with prices from before the close"), ("date",))
PRICE_MONTHS = FactTable(models.PriceMonth, SCHEMAS[Kind.PRICES].label, ("month",))
WARNINGS = FactTable(models.DataWarning, message("Warnings"), ("key",))
