"""The API's description as a page for people."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from calculation.registry import INDICES
from reviews.announcements.addresses import absolute
from reviews.announcements.api.description import PARAMETERS, STATUSES, TOKEN
from reviews.announcements.api.v1 import api
from reviews.core.access import public

_ON_EVERY_LIST = {"page", "page_size"}


@public
@require_safe
def page(request: HttpRequest) -> HttpResponse:
    document = api.get_openapi_schema()
    example = next(iter(INDICES))
    routes = [
        {
            "path": path.removeprefix(request.path.rstrip("/")),
            "example": None if "{number}" in path else path.format(index=example),
            "description": methods["get"]["description"],
            "parameters": _query_parameters(methods["get"]),
        }
        for path, methods in document["paths"].items()
    ]
    context = {
        "routes": routes,
        "example": absolute(f"{request.path}indices/{example}/summary"),
        "parameters": PARAMETERS,
        "statuses": STATUSES,
        "token": TOKEN,
    }
    return render(request, "announcements/api.html", context)


def _query_parameters(operation: dict[str, Any]) -> list[str]:
    in_query = (parameter["name"] for parameter in operation["parameters"] if parameter["in"] == "query")
    return [name for name in in_query if name not in _ON_EVERY_LIST]
