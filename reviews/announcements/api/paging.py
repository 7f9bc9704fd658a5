from typing import Any

from django.http import HttpRequest
from ninja import Field, Schema
from ninja.pagination import PaginationBase

from reviews.announcements.addresses import absolute

LARGEST_PAGE = 2500


class Pages(PaginationBase):
    """Numbered pages, each with the address of the next."""

    class Input(Schema):
        page: int = Field(1, ge=1, le=1_000_000)
        page_size: int | None = Field(None, ge=1, le=LARGEST_PAGE)

    class Output(Schema):
        count: int
        next: str | None
        items: list[Any]

    def __init__(self, usual_size: int = LARGEST_PAGE, **options: Any) -> None:
        self._usual_size = usual_size
        super().__init__(**options)

    def paginate_queryset(self, queryset: Any, pagination: Input, request: HttpRequest, **params: Any) -> Any:
        size, count = pagination.page_size or self._usual_size, self._items_count(queryset)
        end = pagination.page * size
        query = request.GET.copy()
        query["page"] = str(pagination.page + 1)
        following = absolute(f"{request.path}?{query.urlencode()}") if end < count else None
        return {"count": count, "next": following, "items": queryset[end - size : end]}
