"""Which import, and which of its files, brought a figure."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from calculation.working.lines import Origin, Source
from reviews.market import models
from reviews.market.blocks import stored_grid
from reviews.market.models import Fact, Import, PriceMonth
from reviews.market.reading import SCHEMAS, Kind

# Each table of facts, with the column that dates its rows.
_TABLES: dict[Origin, tuple[type[Fact], str]] = {
    Origin.SECURITIES: (models.Classification, "date"),
    Origin.SHARES: (models.ShareRecord, "date"),
    Origin.ACTIONS: (models.Action, "date"),
    Origin.DIVIDENDS: (models.Dividend, "record_date"),
}
_REFERENCED = {
    Kind.DESIGNATIONS: models.Designation,
    Kind.ACTIONS: models.Action,
    Kind.SECURITIES: models.Classification,
}


@dataclass(frozen=True)
class Delivery:
    """An import, with those of its files that held the table for those dates. An entry by hand has none."""

    imported: Import
    files: tuple[str, ...]


def deliveries_of(source: Source, import_id: int) -> list[Delivery]:
    """The imports that brought the source's rows as they stood after import `import_id`, oldest first."""
    if source.origin == Origin.PRICES:
        return deliveries(_price_imports(source, import_id), Kind.PRICES, source.first, source.last)
    model, dated = _TABLES[source.origin]
    span = {"code": source.code, f"{dated}__range": (source.first, source.last)}
    rows = model.objects.known_at(import_id).filter(**span)
    return deliveries(rows.values_list("imported_by", flat=True), Kind(source.origin), source.first, source.last)


def deliveries_of_fact(ref: str, day: date, import_id: int) -> list[Delivery]:
    """The import that brought the designation, action or classification `ref`, which is dated `day`."""
    found = []
    for kind, model in _REFERENCED.items():
        rows = model.objects.known_at(import_id).filter(ref=ref)
        found += deliveries(rows.values_list("imported_by", flat=True), kind, day, day)
    return found


def deliveries(import_ids: Iterable[int], kind: Kind, first: date = date.min, last: date = date.max) -> list[Delivery]:
    found = []
    for imported in Import.objects.filter(pk__in=set(import_ids)).select_related("created_by").order_by("id"):
        files = (file for file in imported.report.files if file.table == SCHEMAS[kind].label)
        names = dict.fromkeys(file.file for file in files if file.overlaps(first, last))
        found.append(Delivery(imported, tuple(names)))
    return found


def _price_imports(source: Source, import_id: int) -> list[int]:
    """For one day, the imports that set its prices. For a span, all that wrote one of its months."""
    months = PriceMonth.objects.filter(
        imported_by__lte=import_id, month__range=(source.first.replace(day=1), source.last)
    )
    if source.first != source.last:
        return list(months.values_list("imported_by", flat=True))
    # A month is stored whole at each import, so compare its versions, from the latest back to the day's first.
    set_by: dict[str, int] = {}
    standing: dict[str, float] | None = None
    for imported_by, block in months.order_by("-imported_by").values_list("imported_by", "block"):
        prices = _prices_on(block, source.first, source.code)
        if standing is None:
            standing = prices
        standing = {code: price for code, price in standing.items() if prices.get(code) == price}
        if not standing:
            break
        set_by |= dict.fromkeys(standing, imported_by)
    return list(set(set_by.values()))


def _prices_on(block: str, day: date, code: str) -> dict[str, float]:
    """The block's prices of that day: of one stock or, without a code, of all."""
    panel = stored_grid(block, ("close", "quote")).panel
    if day not in panel.days:
        return {}
    prices = zip(panel.codes, panel.price[panel.days.index(day)].tolist(), strict=True)
    return {stock: price for stock, price in prices if price > 0 and code in {"", stock}}
