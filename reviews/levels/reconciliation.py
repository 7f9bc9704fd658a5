"""Our closes and weights against those that the publisher, or a tracking fund, has put out."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.index import Index
from calculation.levels.positions import at_close
from calculation.levels.sheet import percentage
from calculation.rounding import round_half_up
from calculation.situation import Situation
from reviews.levels import published
from reviews.levels.official import level_situation
from reviews.market.models import BasketHolding, PublishedLevel, PublishedWeight

# A basket holds whole lots, so its weights never match to the digit. In percentage points.
BASKET_TOLERANCE = Decimal("0.05")


@dataclass(frozen=True)
class Pair:
    """One day's level or one stock's weight in per cent, and `None` on the side that lacks it."""

    key: date | str
    ours: Decimal | None
    theirs: Decimal | None

    @property
    def difference(self) -> Decimal | None:
        return None if self.ours is None or self.theirs is None else self.ours - self.theirs


@dataclass(frozen=True)
class Comparison:
    compared: int
    differing: list[Pair]


@dataclass(frozen=True, order=True)
class WeightSource:
    """The publisher's weights of a day or, with `is_basket`, a fund's basket."""

    date: date
    is_basket: bool
    fund: str = ""

    @property
    def key(self) -> str:
        return f"{self.date}-basket-{self.fund}" if self.is_basket else str(self.date)


def compare_levels(index: Index) -> Comparison:
    """On the days that both have, latest first."""
    ours = dict(published.closes(index).values_list("date", "level"))
    theirs = PublishedLevel.objects.known_at().filter(index=index.slug).order_by("-date").values_list("date", "level")
    pairs = [Pair(day, ours[day], level) for day, level in theirs if day in ours and level is not None]
    return Comparison(len(pairs), [each for each in pairs if each.difference])


def weight_sources(index: Index) -> list[WeightSource]:
    weights = PublishedWeight.objects.known_at().filter(index=index.slug).values_list("date", flat=True)
    baskets = BasketHolding.objects.known_at().filter(index=index.slug).values_list("date", "fund")
    sources = [WeightSource(day, False) for day in weights.distinct()]
    return sorted([*sources, *(WeightSource(day, True, fund) for day, fund in baskets.distinct())], reverse=True)


def compare_weights(index: Index, source: WeightSource) -> Comparison:
    """Stocks that only one side has come first, then the largest differences."""
    situation = level_situation(index)
    is_priced = bool(situation.facts.prices.days(source.date, source.date))
    ours = {each.code: each.weight if is_priced else None for each in at_close(index, situation, source.date)}
    if source.is_basket:
        theirs, unit, tolerance = _basket_weights(index, source, situation), Decimal("0.0001"), BASKET_TOLERANCE
    else:
        theirs, tolerance = _stated_weights(index, source), Decimal(0)
        unit = _finest_place(theirs)
    rounded = {code: None if weight is None else round_half_up(weight * 100, unit) for code, weight in ours.items()}
    pairs = [Pair(code, rounded.get(code), theirs.get(code)) for code in sorted(ours.keys() | theirs.keys())]
    differing = [each for each in pairs if each.difference is None or abs(each.difference) > tolerance]
    differing.sort(key=lambda each: (each.difference is not None, -abs(each.difference or Decimal(0))))
    return Comparison(len(pairs), differing)


def _stated_weights(index: Index, source: WeightSource) -> dict[str, Decimal | None]:
    rows = PublishedWeight.objects.known_at().filter(index=index.slug, date=source.date)
    return {code: weight.scaleb(2) for code, weight in rows.values_list("code", "weight")}


def _finest_place(weights: Mapping[str, Decimal | None]) -> Decimal:
    exponents = (int(each.as_tuple().exponent) for each in weights.values() if each is not None)
    return Decimal(1).scaleb(min(exponents, default=0))


def _basket_weights(index: Index, source: WeightSource, situation: Situation) -> dict[str, Decimal | None]:
    """The fund's shares at our closing prices, so that only the holdings can differ."""
    rows = BasketHolding.objects.known_at().filter(index=index.slug, date=source.date, fund=source.fund)
    values = {
        code: Fraction(shares) * (situation.facts.price(code, source.date) or Fraction(price or 0))
        for code, shares, price in rows.values_list("code", "shares", "price")
    }
    total = sum(values.values())
    return {code: percentage(value / total) if value else None for code, value in values.items()}
