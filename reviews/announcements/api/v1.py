"""The routes under /api/v1/."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any, TypeVar, cast

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from ninja import Query
from ninja.pagination import paginate
from ninja.renderers import JSONRenderer
from ninja.responses import NinjaJSONEncoder

from calculation.calendar import add_months
from calculation.messages import Refusal
from calculation.registry import INDICES, index_named
from reviews.announcements.api import schemas
from reviews.announcements.api.description import DescribedAPI
from reviews.announcements.api.paging import Pages
from reviews.announcements.data import changes, constituents, dates, levels, rows
from reviews.announcements.data.dividends import dividend_rows
from reviews.announcements.data.events import event_rows
from reviews.announcements.data.files import DAILY_FILES, PRO_FORMA, SUMMARY, require_past
from reviews.announcements.models import Notice, Package
from reviews.announcements.models.notice import NoticeQuerySet
from reviews.announcements.models.package import PackageQuerySet
from reviews.announcements.search import NoticeFilter
from reviews.core import clock
from reviews.core.wording import say

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

View = TypeVar("View", bound=Callable[..., Any])


class _Encoder(NinjaJSONEncoder):
    def default(self, o: Any) -> Any:
        return f"{o:f}" if isinstance(o, Decimal) else super().default(o)


class _Renderer(JSONRenderer):
    encoder_class = _Encoder
    json_dumps_params = {"ensure_ascii": False}


api = DescribedAPI(
    title="Index Desk",
    version="1",
    description=(
        "The daily files, the notices and the calendar. Decimals are strings, and words follow Accept-Language. "
        "Every route answers HEAD too."
    ),
    urls_namespace="announcements:api",
    docs_url=None,
    renderer=_Renderer(),
)


@api.exception_handler(Refusal)
def not_found(request: HttpRequest, refusal: Any) -> HttpResponse:
    return api.create_response(request, {"detail": say(refusal.message)}, status=404)


def _route(path: str, response: Any, description: "StrOrPromise") -> Callable[[View], View]:
    """The description is translated when it is read."""
    return api.get(path, response=response, description=cast(str, description))


def _record(index: str, on: date | None = None) -> changes.Record:
    require_past(on or clock.today())
    return changes.record_of(index_named(index), on or clock.today())


@_route("/indices", list[schemas.IndexSummary], _("The indices and their short names."))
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


@_route("/indices/{index}/summary", rows.Summary, SUMMARY.description)
def read_summary(request: HttpRequest, index: str, on: date | None = None) -> rows.Summary:
    record = _record(index, on)
    return levels.summary_row(record, on or SUMMARY.latest_day(record, record.day))


@_route(
    "/indices/{index}/constituents",
    list[rows.Constituent],
    _("The list in force on any day, past or future. Prices and weights are null until that day has closed."),
)
@paginate(Pages)
def list_constituents(request: HttpRequest, index: str, on: date | None = None) -> list[rows.Constituent]:
    day = on or clock.today()
    return constituents.on_day(changes.record_of(index_named(index), day), day)


@_route("/indices/{index}/opening", list[rows.Constituent], DAILY_FILES["opening"].description)
@paginate(Pages)
def list_opening(request: HttpRequest, index: str, on: date | None = None) -> list[rows.Constituent]:
    record = _record(index, on)
    return constituents.next_opening(record, on or DAILY_FILES["opening"].latest_day(record, record.day))


@_route("/indices/{index}/pro-forma", list[rows.Constituent], PRO_FORMA.description)
@paginate(Pages)
def list_pro_forma(
    request: HttpRequest, index: str, on: date | None = None, effective: date | None = None
) -> list[rows.Constituent]:
    record = _record(index, on)
    return constituents.pro_forma(record, record.day, effective)


@_route("/indices/{index}/events", list[rows.Event], DAILY_FILES["events"].description)
@paginate(Pages)
def list_events(request: HttpRequest, index: str, on: date | None = None) -> list[rows.Event]:
    record = _record(index, on)
    return event_rows(record, record.day)


@_route(
    "/indices/{index}/changes",
    list[rows.IndexChange],
    _("Past and announced changes by effective date, less those that a correction has cancelled."),
)
@paginate(Pages)
def list_changes(request: HttpRequest, index: str, period: Query[schemas.Period]) -> list[rows.IndexChange]:
    record = _record(index)
    within = [announced for announced in record.changes if period.first <= announced.change.date <= period.last]
    return changes.change_rows(record.index, within, record)


@_route("/indices/{index}/levels", list[rows.Level], _("The official closes, oldest first."))
@paginate(Pages)
def list_levels(request: HttpRequest, index: str, period: Query[schemas.Period]) -> list[rows.Level]:
    return levels.level_rows(index_named(index), period.first, period.last)


@_route("/indices/{index}/dividends", list[rows.Payment], DAILY_FILES["dividends"].description)
@paginate(Pages)
def list_dividends(
    request: HttpRequest, index: str, period: Query[schemas.Period], on: date | None = None
) -> list[rows.Payment]:
    record = _record(index, on)
    return [row for row in dividend_rows(record, record.day) if period.first <= row.date <= period.last]


@_route("/indices/{index}/ledger", list[rows.LedgerRow], DAILY_FILES["ledger"].description)
@paginate(Pages)
def list_ledger(request: HttpRequest, index: str, period: Query[schemas.Period]) -> list[rows.LedgerRow]:
    return levels.ledger_rows(_record(index), period.first, period.last)


@_route("/packages", list[schemas.PackageSummary], _("Each version of each day’s package, newest first."))
@paginate(Pages, usual_size=100)
def list_packages(request: HttpRequest, period: Query[schemas.Period]) -> PackageQuerySet:
    return Package.objects.headlines().filter(date__range=(period.first, period.last)).reverse()


@_route("/notices", list[schemas.NoticeSummary], _("The notices, newest first."))
@paginate(Pages, usual_size=100)
def list_notices(request: HttpRequest, search: Query[schemas.NoticeSearch]) -> NoticeQuerySet:
    if search.index:
        index_named(search.index)
    return NoticeFilter(search.dict(exclude_none=True)).found.with_correction_mark()


@_route(
    "/notices/{slug:number}", schemas.NoticeDetail, _("A notice’s content, its files and the notices that correct it.")
)
def read_notice(request: HttpRequest, number: str) -> Notice:
    if notice := Notice.objects.with_correction_mark().filter(number=number).first():
        return notice
    raise Refusal("There is no notice “%(number)s”.", number=number)


@_route("/calendar", list[schemas.CalendarEntry], _("Review dates and announced changes for the next twelve months."))
@paginate(Pages)
def list_dates(request: HttpRequest) -> list[dates.Entry]:
    return dates.entries(INDICES.values(), clock.today(), add_months(clock.today(), 12))
