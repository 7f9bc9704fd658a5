"""Corporate actions as people list them: by their record dates, and with reverse splits under their own name."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from calculation.calendar import Calendar
from calculation.messages import message
from calculation.records import ActionKind
from reviews.market.reading.cells.words import ACTIONS, is_reverse_split
from reviews.market.reading.columns import Column, Form
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.layout import Glance, Layout, Part, row_of
from reviews.market.reading.results import Row
from reviews.market.reading.schema import Kind

_EX_DATE = "ex date|ex rights date|権利落ち日|権利落日"
_RECORD_DATE = "record date|基準日|割当基準日|権利確定日"
_GOING_EX = frozenset({ActionKind.SPLIT, ActionKind.RIGHTS, ActionKind.SPIN_OFF})
_LONGEST_SETTLEMENT = timedelta(days=14)
# Trades settled in three business days, not two, up to this record date.
_LAST_OF_THREE_DAYS = date(2019, 7, 17)
_RATIO_PLACES = 12
_MEANINGS = (
    ("record", message("Record dates: work out the ex-dates from them")),
    ("ex", message("Ex-dates, or for a delisting its own date")),
)


def as_people_list_them(plain: Layout) -> Layout:
    """The product's own table of actions, which also knows a record date from an ex-date."""
    own = {column.name: column for column in plain.columns}
    own["action"] = replace(own["action"], reader=lambda cell: (ACTIONS(cell), is_reverse_split(cell)))
    dated = own["date"].headed(f"{_EX_DATE}|{own['date'].headings.replace('|基準日', '')}")
    by_record_date = replace(
        plain, columns=tuple((own | {"date": dated.headed(_RECORD_DATE)}).values()), convert=_by_record_date
    )

    def variant(glance: Glance) -> Layout | None:
        return (
            by_record_date if glance.below(dated.headings) is None and glance.below(_RECORD_DATE) is not None else None
        )

    record_date = Column("record_date", message("Record date"), Form.DATE, _RECORD_DATE)
    return replace(plain, columns=(*(own | {"date": dated}).values(), record_date), convert=_actions, variant=variant)


def ex_date_of(record_date: date) -> date:
    """The first day on which a purchase settles after the record date."""
    calendar = Calendar()
    day = calendar.previous(record_date + timedelta(days=1))
    for _ in range(1 if record_date > _LAST_OF_THREE_DAYS else 2):
        day = calendar.previous(day)
    return day


def _by_record_date(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    prompt = message("An action goes by its ex-date, but the heading can mean the record date. Which is it?")
    meaning = inquiry.ask("dates_are", prompt, choices=_MEANINGS)
    inquiry.settle()
    for row in rows if meaning == "record" else ():
        if row.values["action"][0] in _GOING_EX:
            row.values["date"] = ex_date_of(row.values["date"])
        else:
            inquiry.fault(
                message("This action has no ex-date. Load it from a file that gives its own date."), row.number
            )
    return _actions(rows, inquiry)


def _actions(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    actions = []
    for row in rows:
        (kind, is_reverse), ratio = row.values["action"], row.values.get("ratio")
        if is_reverse and ratio and ratio > 1:
            inquiry.assume(message("A reverse split with a ratio over 1 is read as that many shares into one."))
            ratio = round(Decimal(1) / ratio, _RATIO_PLACES).normalize()
        day, record_date = row.values["date"], row.values.get("record_date")
        if kind in _GOING_EX and record_date and not timedelta() < record_date - day <= _LONGEST_SETTLEMENT:
            problem = message("The ex-date, %(day)s, is not shortly before the record date.", day=day)
            inquiry.fault(problem, row.number)
        actions.append(row_of(Kind.ACTIONS, row, action=kind, ratio=ratio))
    return [Part(Kind.ACTIONS, actions)]
