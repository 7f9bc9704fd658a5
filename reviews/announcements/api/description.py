"""What the API says of itself, in its OpenAPI document and on its page alike."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from ninja import NinjaAPI

PARAMETERS = {
    "index": _("An index’s short name, such as nikkei225."),
    "number": _("A notice’s number, such as 2026-001."),
    "on": _("A day, as YYYY-MM-DD. A past day is shown as it was public by its end."),
    "effective": _("The effective date of an announced change. By default, the last one."),
    "from": _("The first day to include."),
    "to": _("The last day to include."),
    "q": _("A stock’s code, part of its name, or a notice’s number."),
    "kind": _("“review”, “event”, “statement” or “correction”."),
    "since": _("Published on this day or later."),
    "until": _("Published on this day or earlier."),
    "page": _("The page of a list, from 1."),
    "page_size": _("Rows on a page, up to 2,500."),
}
STATUSES = {
    304: _("Nothing has changed since the answer whose ETag was sent as If-None-Match."),
    401: _("The site requires a token, and none or a wrong one was sent."),
    404: _("There is no such address, index or notice, or nothing for that day. “detail” says which."),
    405: _("The API only reads. Use GET or HEAD."),
    422: _("A parameter cannot be read. “detail” lists each fault."),
    429: _("Too many requests. Wait for the seconds that Retry-After gives."),
}
TOKEN = _(
    "The API is open unless the site requires a login. Then make a read token on your profile page, and send it with "
    "each request. It also opens the files, the feed and the calendar, and never anything under embargo."
)

_PROBLEM = {
    "title": "Problem",
    "type": "object",
    "required": ["detail"],
    "properties": {"detail": {"anyOf": [{"type": "string"}, {"type": "array", "items": {"type": "object"}}]}},
}
_IN_JSON = {"application/json": {"schema": {"$ref": "#/components/schemas/Problem"}}}
_BODIES = {401: _IN_JSON, 404: _IN_JSON, 405: _IN_JSON, 422: _IN_JSON, 429: {"text/plain": {}}}


class DescribedAPI(NinjaAPI):
    """Adds what holds for every route, which django-ninja cannot see: the parameters, the errors and the token."""

    def get_openapi_schema(self, **options: Any) -> Any:
        document = super().get_openapi_schema(**options)
        document["components"]["schemas"]["Problem"] = _PROBLEM
        document["components"]["securitySchemes"] = {
            "token": {"type": "http", "scheme": "bearer", "description": str(TOKEN)}
        }
        # The empty alternative says that a site may need no token.
        document["security"] = [{}, {"token": []}]
        for methods in document["paths"].values():
            _describe(methods["get"])
        return document


def _describe(operation: dict[str, Any]) -> None:
    operation["description"] = str(operation["description"])
    operation["parameters"] = [
        parameter | {"description": str(PARAMETERS[parameter["name"]])} for parameter in operation["parameters"]
    ]
    for status, meaning in STATUSES.items():
        body = {"content": _BODIES[status]} if status in _BODIES else {}
        operation["responses"][status] = {"description": str(meaning), **body}
