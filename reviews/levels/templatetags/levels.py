from decimal import Decimal

from django import template

from calculation.levels.sheet import readable
from reviews.core import formatting
from reviews.levels.models import Hold, Misstatement

register = template.Library()

_MANY_SHARES = 10_000


@register.filter
def divisor(value: Decimal | None) -> str:
    return formatting.number(value and readable(value))


@register.filter
def quantity(value: Decimal | None) -> str:
    """A factor with all its places; a count of shares to the share."""
    if value is None or value >= _MANY_SHARES:
        return formatting.number(value, 0)
    return price(value)


@register.filter
def price(value: Decimal | None) -> str:
    """With at least one place, so that a column lines up."""
    return formatting.number(value, 1 if value and value == round(value, 1) else None)


@register.filter
def tone(change: Decimal | None) -> str:
    return "" if not change else "up" if change > 0 else "down"


@register.simple_tag
def held_closes() -> list[Hold]:
    return Hold.objects.one_for_each_index()


@register.simple_tag
def has_untold_errors() -> bool:
    return Misstatement.objects.untold().exists()
