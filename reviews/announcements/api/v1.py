"""The routes under /api/v1/."""

from datetime import date
from decimal import Decimal
from typing import Any

from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI, Query
from ninja.pagination import paginate
from ninja.renderers import JSONRenderer
from ninja.responses import NinjaJSONEncoder

from calculation.calendar import add_months
from calculation.messages import Refusal
from calculation.registry import INDICES, index_named
from reviews.announcements.api import schemas
from reviews.announcements.api.paging import Pages
from reviews.announcements.data import changes, constituents, dates, levels, rows
from reviews.announcements.models import Notice
from reviews.announcements.models.notice import NoticeQuerySet
from reviews.announcements.search import NoticeFilter
from reviews.core import clock
from reviews.core.wording import say


class _Encoder(NinjaJSONEncoder):
    def default(self, o: Any) -> Any:
        return f"{o:f}" if isinstance(o, Decimal) else super().default(o)


class _Renderer(JSONRenderer):
    encoder_class = _Encoder
    json_dumps_params = {"ensure_ascii": False}


api = NinjaAPI(
    title="Index Desk",
    version="1",
    description=(
        "Published notices, constituents and levels. Decimals are strings, and words follow Accept-Language. "
        "Where the site requires a login, send a token as `Authorization: Bearer TOKEN`."
    ),
    urls_namespace="announcements:api",
    docs_url=None,
    renderer=_Renderer(),
)


@api.exception_handler(Refusal)
def not_found(request: HttpRequest, refusal: Any) -> HttpResponse:
    return api.create_response(request, {"detail": say(refusal.message)}, status=404)


@api.get("/indices", response=list[schemas.IndexSummary])
@paginate(Pages)
def list_indices(request: HttpRequest) -> list[dict[str, str]]:
    return [
        {
            "index": index.slug,
            "name": say(index.name),
            "factor_name": say(index.factor_name),
            "divisor_name": say(index.levels.divisor_name),
        }
        for index in INDICES.values()
    ]


@api.get("/indices/{index}/constituents", response=list[rows.Constituent])
@paginate(Pages)
def list_constituents(request: HttpRequest, index: str, on: date | None = None) -> list[rows.Constituent]:
    """The list in force on a day, by default today. Prices and weights are null until that day has closed."""
    day = on or clock.today()
    return constituents.on_day(changes.record_of(index_named(index), day), day)


@api.get("/indices/{index}/levels", response=list[rows.Level])
@paginate(Pages)
def list_levels(request: HttpRequest, index: str, period: Query[schemas.Period]) -> list[rows.Level]:
    """The official closes, oldest first."""
    return levels.level_rows(index_named(index), period.first, period.last)


@api.get("/indices/{index}/changes", response=list[rows.IndexChange])
@paginate(Pages)
def list_changes(request: HttpRequest, index: str, period: Query[schemas.Period]) -> list[rows.IndexChange]:
    """Past and announced changes by effective date, less those that a correction has cancelled."""
    record = changes.record_of(index_named(index))
    within = [each for each in record.changes if period.first <= each.change.date <= period.last]
    return changes.change_rows(record.index, within, record)


@api.get("/notices", response=list[schemas.NoticeSummary])
@paginate(Pages, usual_size=100)
def list_notices(request: HttpRequest, search: Query[schemas.NoticeSearch]) -> NoticeQuerySet:
    """Newest first."""
    if search.index:
        index_named(search.index)
    return NoticeFilter(search.dict(exclude_none=True)).found.with_correction_mark()


@api.get("/notices/{slug:number}", response=schemas.NoticeDetail)
def read_notice(request: HttpRequest, number: str) -> Notice:
    if notice := Notice.objects.with_correction_mark().filter(number=number).first():
        return notice
    raise Refusal("There is no notice “%(number)s”.", number=number)


@api.get("/calendar", response=list[schemas.CalendarEntry])
@paginate(Pages)
def list_dates(request: HttpRequest) -> list[dates.Entry]:
    """Scheduled review dates and announced changes, for the next twelve months."""
    return dates.entries(INDICES.values(), clock.today(), add_months(clock.today(), 12))
