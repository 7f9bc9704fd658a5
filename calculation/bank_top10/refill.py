"""Back to ten, once a removal would leave fewer than nine (guidebook 3(5))."""

from collections.abc import Iterator
from datetime import date

from calculation.bank_top10.ranking import Bank, rank_by_market_cap
from calculation.bank_top10.review_parameters import SIZE
from calculation.bank_top10.universe import ineligibility
from calculation.bank_top10.working import refill_lines
from calculation.calendar import add_months
from calculation.events.draft import Draft
from calculation.events.tenure import Tenure
from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.messages import message
from calculation.parameters import Dated, Parameter
from calculation.reviewing.figures import fixed
from calculation.reviewing.universe import MISSING_DATA
from calculation.rounding import times
from calculation.situation import Situation
from calculation.tables import STOCK_COLUMN, Cell, Column, ColumnKind, Table
from calculation.working import inputs
from calculation.working.lines import Dating, Line

_CLAUSE = "3(5)"
_RUNNERS_UP = 3

REFILL_BELOW = Parameter(
    "refill_below",
    message("Count below which the index is refilled"),
    int,
    (Dated(date.min, 9, "Guidebook 3(1), 3(5)"),),
    minimum=0,
    maximum=100,
)
REFILL_LOOKBACK = Parameter(
    "refill_lookback",
    message("Business days before a removal that fix the month of a refill's ranking"),
    int,
    (Dated(date.min, 5, "Guidebook 3(5)"),),
    minimum=0,
    maximum=60,
)

_COLUMNS = (
    Column("rank", message("Rank")),
    STOCK_COLUMN,
    Column("market_cap", message("Market capitalisation"), ColumnKind.YEN),
)


def ranking_day(situation: Situation, removal_day: date) -> date:
    """The last business day of the month before the fifth business day before the removal."""
    month = add_months(situation.calendar.before(removal_day, situation.edition(removal_day)[REFILL_LOOKBACK]), -1)
    return situation.calendar.last_of_month(month.year, month.month)


def refill(draft: Draft, day: date) -> None:
    """Nobody is capped again: each newcomer enters with its share count."""
    situation, edition = draft.situation, draft.situation.edition(day)
    remaining = len(situation.with_changes(draft.changes).holdings(day))
    if remaining >= edition[REFILL_BELOW]:
        return
    base_date, places = ranking_day(situation, day), max(0, edition[SIZE] - remaining)
    candidates = _candidates(draft, base_date, day)
    for bank in candidates[:places]:
        draft.changes.append(_addition(situation, bank, base_date, day))
        draft.explain(bank.code, *refill_lines(situation, bank, base_date, day), *_when(situation, remaining, day))
    draft.tables.append(_table(candidates[: places + _RUNNERS_UP], base_date))
    draft.warn_if_provisional(base_date)
    if len(candidates) < places:
        draft.warn("too_few", message("There are too few eligible banks to fill every place."))


def _candidates(draft: Draft, base_date: date, day: date) -> list[Bank]:
    situation, edition = draft.situation, draft.situation.edition(day)
    ranked, tenure = rank_by_market_cap(situation, base_date, edition), Tenure(situation.membership)
    for code, reason in ranked.unranked.items():
        if reason.key == MISSING_DATA and not tenure.holds(code, day):
            draft.warn("unranked", message("%(code)s: %(reason)s", code=code, reason=reason.explanation), code)
    return [
        bank
        for bank in ranked.banks
        if not tenure.is_taken(bank.code, day) and not ineligibility(situation.facts, bank.code, day, edition)
    ]


def _addition(situation: Situation, bank: Bank, base_date: date, day: date) -> Change:
    factor = times(bank.shares, situation.facts.split_ratio(bank.code, base_date, day))
    explanation = message(
        "Refills the index: ranked %(rank)s by market capitalisation on %(day)s.", rank=bank.rank, day=base_date
    )
    return Change(day, bank.code, ChangeKind.ADD, Reason("refill", explanation, _CLAUSE), Holding(bank.code, factor))


def _when(situation: Situation, remaining: int, day: date) -> Iterator[Line]:
    """The working of why the index is refilled on `day`, and from which day's ranking."""
    edition = situation.edition(day)
    yield inputs.rule_value(edition, REFILL_BELOW)
    count = edition[REFILL_LOOKBACK]
    text = message(
        "The removal on %(day)s leaves %(remaining)s constituents. The ranking is that of %(base_date)s, the last "
        "business day of the month before the day that lies %(count)s business days earlier.",
        day=day,
        remaining=remaining,
        base_date=ranking_day(situation, day),
        count=count,
    )
    yield Dating(text, tuple(situation.calendar.before(day, back) for back in range(1, count + 1)))


def _table(banks: list[Bank], base_date: date) -> Table:
    rows: list[dict[str, Cell]] = [
        {"rank": str(bank.rank), "code": bank.code, "market_cap": fixed(bank.market_cap)} for bank in banks
    ]
    return Table("candidates", message("Candidates, ranked on %(day)s", day=base_date), _COLUMNS, tuple(rows))
