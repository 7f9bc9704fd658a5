"""Who imported or entered the data behind a hold, and so cannot release it alone."""

from datetime import date

import numpy as np
from django.db.models import Q, QuerySet

from calculation.levels.gate.doubts import Check
from reviews.core.models import User
from reviews.indices.models import HistoryChange, IndexOpening, OpeningConstituent
from reviews.levels import published
from reviews.levels.models import Hold
from reviews.market.known import load_calendar
from reviews.market.models import (
    Action,
    Classification,
    Closure,
    Designation,
    Dividend,
    EarlyPrices,
    Fact,
    Import,
    PriceMonth,
    ShareRecord,
    Upload,
)

# These holds would stand whatever the prices were.
_NOT_ABOUT_PRICES = {Check.QUANTITY, Check.DIVIDEND, Check.UNPUBLISHED, Check.COUNT, Check.UNANNOUNCED, Check.TAKE_OVER}
_FROM_THE_INBOX = Q(upload__channel=Upload.Channel.INBOX)


def is_author(user: User, hold: Hold) -> bool:
    """Whether the user imported, entered, reverted or sent data that is behind the hold, or may have.

    A feed's files are sent by the owner of its token, whoever then imports them. Anyone may have put one in the inbox.
    """
    own = Q(created_by=user) | Q(upload__created_by=user)
    return _is_behind(Import.objects.filter(own | _FROM_THE_INBOX), hold)


def came_through_inbox(hold: Hold) -> bool:
    return _is_behind(Import.objects.filter(_FROM_THE_INBOX), hold)


def _is_behind(own: QuerySet[Import], hold: Hold) -> bool:
    """Whether one of these imports is behind the hold.

    That is any which brought or removed a row that the close reads about the hold's stocks, if the row takes effect on
    the held day or has come since the last published close. A hold that names no stock is about all of them.
    """
    if own.filter(pk__in=_last_word_on(hold)).exists():
        return True
    eve = load_calendar().previous(hold.date)
    since = published.closes(hold.rules, last=eve).values_list("import_id", flat=True).last() or 0
    recent = _touched_by(own.filter(pk__gt=since))
    takes_effect = _touched_by(own) & Q(date__gt=eve, date__lte=hold.date)
    stocks = Q(code__in=hold.codes) if hold.codes else Q()
    successors = stocks | Q(new_code__in=hold.codes) if hold.codes else Q()
    # These come long before they count: a dividend before its true-up, a designation before the removal.
    paid = _touched_by(own) if hold.check_failed == Check.DIVIDEND else recent
    waited = _touched_by(own) if hold.check_failed == Check.UNPUBLISHED else recent
    rows: list[tuple[type[Fact], Q]] = [
        (Action, successors & (waited | takes_effect)),
        (ShareRecord, stocks & (recent | takes_effect)),
        (Dividend, stocks & paid),
        (Designation, stocks & waited),
        (Classification, stocks & waited),
        (Closure, recent | takes_effect),
        (HistoryChange, Q(index=hold.index) & (recent | takes_effect)),
        (IndexOpening, Q(index=hold.index) & recent),
        (OpeningConstituent, Q(index=hold.index) & recent),
    ]
    reads_prices = hold.check_failed not in _NOT_ABOUT_PRICES
    if reads_prices:
        rows += [(PriceMonth, recent), (EarlyPrices, takes_effect)]
    if any(model.objects.filter(condition).exists() for model, condition in rows):
        return True
    return reads_prices and _changed_prices_of(hold.date, own)


def _last_word_on(hold: Hold) -> list[int]:
    """The imports that are behind a hold however old they are.

    For a day with no prices, that is the last to bring any. For a quantity, it is each stock's latest shares, since
    no close has seen those of an addition.
    """
    if hold.check_failed == Check.NO_PRICES:
        return list(PriceMonth.objects.order_by("-imported_by").values_list("imported_by", flat=True)[:1])
    if hold.check_failed == Check.QUANTITY:
        shares = ShareRecord.objects.known_at().filter(code__in=hold.codes, date__lte=hold.date)
        return list(dict(shares.order_by("imported_by").values_list("code", "imported_by")).values())
    return []


def _touched_by(imports: QuerySet[Import]) -> Q:
    return Q(imported_by__in=imports) | Q(retired_by__in=imports)


def _changed_prices_of(day: date, imports: QuerySet[Import]) -> bool:
    """One file can bring several days, the first of which may be out already."""
    versions = PriceMonth.objects.filter(month=day.replace(day=1))
    replaced = dict(versions.values_list("retired_by", "block"))
    brought = versions.filter(imported_by__in=imports).order_by("-id").values_list("imported_by", "block")
    return any(_prices(day, block) != _prices(day, replaced.get(delivery)) for delivery, block in brought)


def _prices(day: date, block: str | None) -> dict[str, float]:
    from reviews.market.blocks import stored_grid  # most requests read no price, and need not load Arrow

    if block is None or day not in (grid := stored_grid(block, ("close", "quote"))).days:
        return {}
    row = grid.panel.price[grid.days.index(day)]
    return {code: price for code, price in zip(grid.codes, row.tolist(), strict=True) if not np.isnan(price)}
