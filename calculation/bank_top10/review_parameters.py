"""The numbers in the Bank Top 10's review, each with its start and its source."""

from datetime import date
from decimal import Decimal
from typing import Any

from calculation.messages import message
from calculation.parameters import Basis, Dated, Parameter
from calculation.reviewing.schedule import Schedule

# The month of the first base date of the retroactive calculation.
_SINCE = date(2010, 10, 1)

SCHEDULE = Schedule.from_guidebook(
    _SINCE,
    "Guidebook 3(3)",
    base_month=10,
    interval=12,
    lag=1,
    notice=Dated(_SINCE, 10, "Office practice", Basis.HOUSE),
    month_end=True,
)
SIZE = Parameter("size", message("Number of constituents"), int, (Dated(_SINCE, 10, "Guidebook 3(1)"),), 3, 100)
BUFFER_RANK = Parameter(
    "buffer_rank",
    message("Rank down to which a constituent stays"),
    int,
    (Dated(_SINCE, 12, "Guidebook 3(3)"),),
    1,
    100,
)
SEASONING_MONTHS = Parameter(
    "seasoning_months",
    message("Months listed before a stock is eligible"),
    int,
    (Dated(_SINCE, 2, "Guidebook 3(2)"),),
    0,
    120,
)
TIE_BREAK_MONTHS = Parameter(
    "tie_break_months",
    message("Months of trading value that break a tie"),
    int,
    (Dated(_SINCE, 12, "Guidebook 3(3)"),),
    1,
    120,
)
WEIGHT_CAP = Parameter(
    "weight_cap",
    message("Largest weight at a review"),
    Decimal,
    (Dated(_SINCE, Decimal("0.35"), "Guidebook 4(4)"),),
    Decimal("0.01"),
    Decimal(1),
)

PARAMETERS: tuple[Parameter[Any], ...] = (
    *SCHEDULE.parameters,
    SIZE,
    BUFFER_RANK,
    SEASONING_MONTHS,
    TIE_BREAK_MONTHS,
    WEIGHT_CAP,
)
