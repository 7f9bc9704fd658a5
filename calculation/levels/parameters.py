"""The numbers behind the levels that several guidebooks share, and builders for those that each sets itself."""

from datetime import date, time
from decimal import Decimal

from calculation.messages import message
from calculation.parameters import Basis, Dated, Parameter

_EXCHANGE = "Tokyo Stock Exchange trading hours"

LEVEL_PLACES = Parameter(
    "level_places",
    message("Decimal places of a level"),
    int,
    (Dated(date.min, 2, "Nikkei 225 guidebook 3(5)③; Bank Top 10 guidebook 4(1); JPX practice"),),
    minimum=0,
    maximum=8,
)
MOVE_LIMIT = Parameter(
    "move_limit",
    message("Multiple of the base price, up or down, beyond which a close is held"),
    Decimal,
    (Dated(date.min, Decimal("1.5"), "Office practice", Basis.HOUSE),),
    minimum=Decimal("1.01"),
    maximum=Decimal(100),
)
LEAST_TRADED = Parameter(
    "least_traded",
    message("Share of the constituents that need a price before a close is published"),
    Decimal,
    (Dated(date.min, Decimal("0.5"), "Office practice", Basis.HOUSE),),
    minimum=Decimal(0),
    maximum=Decimal(1),
)
PUBLIC_AHEAD = Parameter(
    "public_ahead",
    message("Business days before its date from which a fact with no day of announcement is public"),
    int,
    (Dated(date.min, 5, "Office practice", Basis.HOUSE),),
    minimum=0,
    maximum=60,
)
WITHHOLDING_RATE = Parameter(
    "withholding_rate",
    message("Tax withheld from dividends in the net total return"),
    Decimal,
    (Dated(date.min, Decimal("0.20315"), "Published net total return values", Basis.CHECKED),),
    minimum=Decimal(0),
    maximum=Decimal(1),
)
TRUE_UP_AFTER_FIXING = Parameter(
    "true_up_after_fixing",
    message("Business days from a dividend's fixing to its true-up"),
    int,
    (Dated(date.min, 1, "Published total return values", Basis.CHECKED),),
    minimum=0,
    maximum=60,
)
TRUE_UP_AFTER_ANNOUNCEMENT = Parameter(
    "true_up_after_announcement",
    message("Least business days from a dividend's announcement to its month-end true-up"),
    int,
    (Dated(date.min, 2, "JPX practice", Basis.ASSUMED),),
    minimum=0,
    maximum=60,
)
MORNING_OPEN = Parameter("morning_open", message("Morning session opens"), time, (Dated(date.min, time(9), _EXCHANGE),))
MORNING_CLOSE = Parameter(
    "morning_close", message("Morning session closes"), time, (Dated(date.min, time(11, 30), _EXCHANGE),)
)
AFTERNOON_OPEN = Parameter(
    "afternoon_open", message("Afternoon session opens"), time, (Dated(date.min, time(12, 30), _EXCHANGE),)
)
AFTERNOON_CLOSE = Parameter(
    "afternoon_close",
    message("Afternoon session closes"),
    time,
    (Dated(date.min, time(15), _EXCHANGE), Dated(date(2024, 11, 5), time(15, 30), _EXCHANGE)),
)
SESSIONS = ((MORNING_OPEN, MORNING_CLOSE), (AFTERNOON_OPEN, AFTERNOON_CLOSE))


def base_date(day: date, source: str) -> Parameter[date]:
    return Parameter("inception_date", message("Inception date"), date, (Dated(date.min, day, source),))


def base_value(value: int, source: str) -> Parameter[Decimal]:
    history = (Dated(date.min, Decimal(value), source),)
    return Parameter("base_value", message("Base value"), Decimal, history, minimum=Decimal(1))


def divisor_places(places: int, source: str, *later: Dated[int], basis: Basis = Basis.GUIDEBOOK) -> Parameter[int]:
    history = (Dated(date.min, places, source, basis), *later)
    return Parameter("divisor_places", message("Decimal places of the divisor"), int, history, minimum=0, maximum=12)


def spin_offs_held(*history: Dated[bool]) -> Parameter[bool]:
    return Parameter("spin_offs_held", message("A spun-off company is held until it lists"), bool, history)


def intraday_interval(*history: Dated[int]) -> Parameter[int]:
    label = message("Seconds between intraday values")
    return Parameter("intraday_interval", label, int, history, minimum=1, maximum=3600)


def unit(places: int) -> Decimal:
    return Decimal(1).scaleb(-places)
