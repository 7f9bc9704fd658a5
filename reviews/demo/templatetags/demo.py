from typing import Any

from django import template

from reviews.core import clock
from reviews.core.roles import Role
from reviews.demo.models import MarketFeed

register = template.Library()


@register.simple_tag
def demo_state() -> dict[str, Any]:
    return {"today": clock.today(), "is_made_up": MarketFeed.objects.exists(), "roles": Role.choices}
