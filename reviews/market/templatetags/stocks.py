from typing import Any

from django import template
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import get_language

from reviews.market.names import stock_names

register = template.Library()


@register.simple_tag(takes_context=True)
def stock(context: template.Context, code: str, link: bool = True) -> str:
    """The code and the name. For insiders, a link to the stock's page."""
    names = _names(context)
    label = format_html('<span class="code">{}</span> <span class="name">{}</span>', code, names.get(code, ""))
    user = getattr(context.get("request"), "user", None)
    if link and code in names and getattr(user, "is_insider", False):
        return format_html('<a class="stock" href="{}">{}</a>', reverse("research:stock", args=[code]), label)
    return format_html('<span class="stock">{}</span>', label)


@register.simple_tag(takes_context=True)
def stock_name(context: template.Context, code: str) -> str:
    return _names(context).get(code, "")


def _names(context: template.Context) -> dict[str, str]:
    """A public page's own `public_names`. Otherwise every latest name, fetched once for the request or rendering."""
    if "public_names" in context:
        public: dict[str, str] = context["public_names"]
        return public
    request = context.get("request")
    memo: dict[Any, Any] = vars(request) if request else context.render_context.dicts[0]
    key = f"stock_names_{get_language()}"
    if key not in memo:
        memo[key] = stock_names()
    names: dict[str, str] = memo[key]
    return names
