"""The numbers in Banks High Dividend's review, each with its start and its source."""

from datetime import date
from decimal import Decimal
from typing import Any

from calculation.messages import message
from calculation.parameters import Basis, Dated, Parameter
from calculation.reviewing.schedule import Schedule

# The months of the base dates of the initial selection and of the first periodic review.
_SINCE = date(2024, 6, 1)
_FIRST_REVIEW = date(2025, 6, 1)
_BY_TOTAL, _BY_YIELD = "Guidebook II.3(1)b(b)", "Guidebook II.3(1)b(c)"

INITIAL_SELECTION = date(2024, 6, 28)
SCHEDULE = Schedule.from_guidebook(
    _FIRST_REVIEW,
    "Guidebook II.3(1)a",
    base_month=6,
    interval=12,
    lag=1,
    notice=Dated(_SINCE, 5, "Guidebook II.3(1)a"),
    month_end=True,
)
TOTAL_PLACES = Parameter(
    "total_places", message("Places by total dividends"), int, (Dated(_SINCE, 3, _BY_TOTAL),), 0, 100
)
TOTAL_BUFFER = Parameter(
    "total_buffer",
    message("Rank by total dividends down to which such a constituent stays"),
    int,
    (Dated(_SINCE, 4, _BY_TOTAL),),
    0,
    100,
)
DIVIDEND_YEAR_END = Parameter(
    "dividend_year_end", message("Last month of the dividend year"), int, (Dated(_SINCE, 3, _BY_TOTAL),), 1, 12
)
YIELD_PLACES = Parameter(
    "yield_places", message("Places by dividend yield"), int, (Dated(_SINCE, 12, _BY_YIELD),), 1, 100
)
YIELD_BUFFER = Parameter(
    "yield_buffer",
    message("Rank by dividend yield down to which a constituent stays"),
    int,
    (Dated(_SINCE, 16, _BY_YIELD),),
    1,
    100,
)
SIZE_FLOOR = Parameter(
    "size_floor",
    message("Smallest market capitalisation in the yield ranking (yen)"),
    int,
    (Dated(_SINCE, 50_000_000_000, _BY_YIELD),),
    0,
    10**15,
)
WEIGHT_CAP = Parameter(
    "weight_cap",
    message("Largest weight at a review"),
    Decimal,
    (Dated(_SINCE, Decimal("0.35"), "Guidebook II.1"),),
    Decimal("0.01"),
    Decimal(1),
)
CAP_FACTOR_PLACES = Parameter(
    "cap_factor_places",
    message("Decimal places of a cap factor"),
    int,
    (Dated(_SINCE, 6, "Common practice", Basis.ASSUMED),),
    2,
    10,
)
EXCLUDES_TOPIX_LEAVERS = Parameter(
    "excludes_topix_leavers",
    message("Exclude stocks due to leave TOPIX on the effective date"),
    bool,
    (
        Dated(_SINCE, False, "Guidebook II.3(1)b(a)"),
        Dated(date(2028, 1, 1), True, "Guidebook, note to the record of changes"),
        Dated(date(2029, 1, 1), False, "Guidebook II.3(1)b(a)"),
    ),
)

PARAMETERS: tuple[Parameter[Any], ...] = (
    *SCHEDULE.parameters,
    TOTAL_PLACES,
    TOTAL_BUFFER,
    DIVIDEND_YEAR_END,
    YIELD_PLACES,
    YIELD_BUFFER,
    SIZE_FLOOR,
    WEIGHT_CAP,
    CAP_FACTOR_PLACES,
    EXCLUDES_TOPIX_LEAVERS,
)
