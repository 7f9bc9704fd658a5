"""What the public pages say of an index: its latest close, its returns and its coming changes."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from calculation.holdings import Change, ChangeKind
from calculation.index import Index
from calculation.levels.returns import PERIODS
from calculation.messages import Message
from reviews.core.wording import say
from reviews.levels import charts
from reviews.levels.public import DailyClose, PublicView

_YEAR_OF_DAYS = 366
_STOCKS_NAMED = 6


@dataclass(frozen=True)
class Quote:
    index: Index
    close: DailyClose | None
    previous: DailyClose | None

    @property
    def change(self) -> Decimal | None:
        return self.close.level - self.previous.level if self.close and self.previous else None

    @property
    def change_percent(self) -> Decimal | None:
        return (self.close.level / self.previous.level - 1) * 100 if self.close and self.previous else None


@dataclass(frozen=True)
class PeriodReturn:
    """In percent, and `None` where the series does not reach back to the period's start."""

    label: Message
    price: Decimal | None
    total: Decimal | None
    net_total: Decimal | None


@dataclass(frozen=True)
class ChangedStocks:
    """The first few stocks with one kind of change, by code with their names, and how many `more` there are."""

    kind: ChangeKind
    names: dict[str, str]
    more: int


@dataclass(frozen=True)
class ComingChanges:
    """What one decision changes on one day. Loaded history has no `decision`."""

    index: Index
    date: date
    decision: int | None
    stocks: list[ChangedStocks]


def quote_of(view: PublicView) -> Quote:
    close, previous, *_ = [*view.closes().reverse()[:2], None, None]
    return Quote(view.index, close, previous)


def points(latest: DailyClose, series: str, days: int) -> dict[date, Decimal]:
    """One series over so many days up to a close, or over all of them for 0."""
    first = latest.date - timedelta(days) if days else None
    rows = PublicView.of(latest.rules).closes(first).values_list("date", series)
    return {day: level for day, level in rows if level is not None}


def comparison(quotes: list[Quote]) -> charts.Figure | None:
    """The last year of each index that has a close, from a common start."""
    curves = [
        charts.Curve(say(quote.index.name), points(quote.close, "level", _YEAR_OF_DAYS))
        for quote in quotes
        if quote.close
    ]
    return charts.rebased_chart(curves) if curves else None


def period_returns(view: PublicView, latest: DailyClose) -> list[PeriodReturn]:
    starts = [period.start(view.publicity.calendar, latest.date) for period in PERIODS]
    closes = {close.date: close for close in view.closes().filter(date__in=starts)}
    returns = []
    for period, start in zip(PERIODS, starts, strict=True):
        price, total, net_total = (
            period.percent(getattr(closes.get(start), series, None), getattr(latest, series))
            for series in ("level", "total_return", "net_total_return")
        )
        returns.append(PeriodReturn(period.label, price, total, net_total))
    return returns


def coming_changes(view: PublicView) -> list[ComingChanges]:
    """Soonest first. Where a correction states a change again, the change belongs to the correction."""
    decisions = {(change.date, change.code): made.decision for made in view.decisions for change in made.ruling.changes}
    groups: dict[tuple[date, int | None], list[Change]] = defaultdict(list)
    for change in view.changes_to_come():
        groups[change.date, decisions.get((change.date, change.code))].append(change)
    return [
        ComingChanges(view.index, day, decision, _by_kind(view, changes)) for (day, decision), changes in groups.items()
    ]


def _by_kind(view: PublicView, changes: list[Change]) -> list[ChangedStocks]:
    return [
        ChangedStocks(kind, view.display_names(codes[:_STOCKS_NAMED]), len(codes[_STOCKS_NAMED:]))
        for kind in ChangeKind
        if (codes := [change.code for change in changes if change.kind == kind])
    ]
