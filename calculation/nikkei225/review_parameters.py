"""The numbers in the Nikkei 225's review, each with its start and its source."""

from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any

from calculation.messages import message
from calculation.parameters import Basis, Dated, Parameter
from calculation.reviewing.schedule import Schedule

# The month of the base date of the October 2022 review, the first under these rules.
_SINCE = date(2022, 7, 1)
_PAF_SINCE = date(2021, 10, 1)
_OFFICE = "Office practice"
_SMALLEST_SHARE, _WHOLE = Decimal("0.0001"), Decimal(1)


class Reading(StrEnum):
    """How the first liquidity measure reads "trading value"."""

    TOTAL = "total"
    DAILY_MEAN = "daily_mean"


def _by_member(groups: dict[str, str]) -> dict[str, str]:
    return {member: group for group, members in groups.items() for member in members.split(", ")}


_INDUSTRIES = {
    "Technology": "Pharmaceuticals, Electric Machinery, Automobiles & Auto parts, Precision Instruments, "
    "Communications",
    "Financials": "Banking, Other Financial Services, Securities, Insurance",
    "Consumer Goods": "Fishery, Foods, Retail, Services",
    "Materials": "Mining, Textiles & Apparel, Pulp & Paper, Chemicals, Petroleum, Rubber, Glass & Ceramics, Steel, "
    "Nonferrous Metals, Trading Companies",
    "Capital Goods/Others": "Construction, Machinery, Shipbuilding, Transportation Equipment, Other Manufacturing, "
    "Real Estate",
    "Transportation and Utilities": "Railway & Bus, Land Transport, Marine Transport, Air Transport, Warehousing, "
    "Electric Power, Gas",
}
_TSE_SECTORS = {
    "Technology": "3250, 3650, 3700, 3750",
    "Financials": "7050, 7100, 7150, 7200",
    "Consumer Goods": "0050, 3050, 5250, 6100, 9050",
    "Materials": "1050, 3100, 3150, 3200, 3300, 3350, 3400, 3450, 3500, 3550, 6050",
    "Capital Goods/Others": "2050, 3600, 3800, 8050",
    "Transportation and Utilities": "4050, 5050, 5100, 5150, 5200",
}

SCHEDULE = Schedule.from_guidebook(
    _SINCE,
    "Selection Rules 2",
    base_month=1,
    interval=6,
    lag=3,
    notice=Dated(_SINCE, 10, _OFFICE, Basis.HOUSE),
    month_end=False,
)
SIZE = Parameter("size", message("Number of constituents"), int, (Dated(date.min, 225, "Selection Rules 1"),), 1, 2000)
WINDOW_YEARS = Parameter(
    "window_years", message("Liquidity window (years)"), int, (Dated(_SINCE, 5, "Selection Rules 2(1)"),), 1, 20
)
READING = Parameter(
    "liquidity_reading",
    message("Trading value is read as"),
    Reading,
    (Dated(_SINCE, Reading.TOTAL, _OFFICE, Basis.CHECKED),),
)
GROUP_SIZE = Parameter(
    "group_size",
    message("Size of the high liquidity group"),
    int,
    (Dated(_SINCE, 450, "Selection Rules 2(1)"),),
    1,
    4000,
)
TOP_RANK = Parameter(
    "top_rank",
    message("Rank that earns an addition"),
    int,
    (Dated(_SINCE, 75, "Selection Rules 2(3)"),),
    1,
    2000,
)
SECTOR_SHARE = Parameter(
    "sector_share",
    message("A sector's appropriate number, as a share of its stocks in the group"),
    Decimal,
    (Dated(_SINCE, Decimal("0.5"), "Selection Rules 2(4)①"),),
    _SMALLEST_SHARE,
    _WHOLE,
)
CHANGE_LIMIT = Parameter(
    "change_limit", message("Most replacements in a review"), int, (Dated(_SINCE, 3, "Selection Rules 2"),), 0, 225
)
SWAP_GAP = Parameter(
    "swap_gap",
    message("Sector gap that prompts an optional swap"),
    Decimal,
    (Dated(_SINCE, Decimal(1), _OFFICE, Basis.CHECKED),),
    Decimal("0.5"),
    Decimal(225),
)
SAME_SECTOR_SWAP = Parameter(
    "same_sector_swap",
    message("Unused places go to optional swaps within a sector"),
    bool,
    (Dated(_SINCE, False, "Selection Rules 2"),),
)
SAME_SECTOR_LEAD = Parameter(
    "same_sector_lead",
    message("Lead in ranks that prompts a swap within a sector"),
    int,
    (Dated(_SINCE, 150, _OFFICE, Basis.HOUSE),),
    1,
    4000,
)
PRIME_SIZE = Parameter(
    "prime_size",
    message("Approximate number of stocks on the Prime Market"),
    int,
    (Dated(_SINCE, 1600, _OFFICE, Basis.HOUSE),),
    1,
    20_000,
)
LEAST_COVERAGE = Parameter(
    "least_coverage",
    message("Share of the Prime Market that a review must rank, or warn"),
    Decimal,
    (Dated(_SINCE, Decimal("0.8"), _OFFICE, Basis.HOUSE),),
    Decimal(0),
    _WHOLE,
)
SECTOR_MAP = Parameter(
    "sector_map",
    message("Sector of each Nikkei industry"),
    dict[str, str],
    (Dated(date.min, _by_member(_INDUSTRIES), "Selection Rules 2(4)③"),),
    new_entry=(message("New industry"), message("Its sector")),
)
PROVISIONAL_SECTORS = Parameter(
    "provisional_sectors",
    message("Provisional sector of each TSE sector"),
    dict[str, str],
    (Dated(date.min, _by_member(_TSE_SECTORS), _OFFICE, Basis.HOUSE),),
)
JAPANESE_NAMES: Parameter[dict[str, str]] = Parameter(
    "japanese_names",
    message("Japanese name of each industry or sector that the office has added"),
    dict[str, str],
    (Dated(date.min, {}, _OFFICE, Basis.HOUSE),),
    new_entry=(message("English name"), message("Japanese name")),
)
ENTRY_WEIGHT = Parameter(
    "entry_weight",
    message("Largest weight of a new stock"),
    Decimal,
    (Dated(_PAF_SINCE, Decimal("0.01"), "Guidebook 3(2)①"),),
    _SMALLEST_SHARE,
    _WHOLE,
)
CAP_THRESHOLD = Parameter(
    "cap_threshold",
    message("Weight cap threshold"),
    Decimal,
    (
        Dated(date(2022, 10, 1), Decimal("0.12"), "Guidebook 3(3)"),
        Dated(date(2023, 10, 1), Decimal("0.11"), "Guidebook 3(3)"),
        Dated(date(2024, 10, 1), Decimal("0.10"), "Guidebook 3(3)"),
    ),
    _SMALLEST_SHARE,
    _WHOLE,
)
RELEASE_THRESHOLD = Parameter(
    "release_threshold",
    message("Weight below which a cap is eased"),
    Decimal,
    (Dated(date(2022, 10, 1), Decimal("0.05"), "Guidebook 3(3)"),),
    _SMALLEST_SHARE,
    _WHOLE,
)
LARGE_SPLIT = Parameter(
    "large_split",
    message("Ratio from which a split or reverse split is large-scale"),
    Decimal,
    (Dated(date.min, Decimal("1.5"), _OFFICE, Basis.HOUSE),),
    Decimal("1.01"),
    Decimal(100),
)
FACTOR_NOTICE = Parameter(
    "factor_notice",
    message("Notice for a revised price adjustment factor (business days)"),
    int,
    (Dated(date.min, 5, "Guidebook 3(2)"),),
    1,
    60,
)
ALIGNMENT_DAYS = Parameter(
    "alignment_days",
    message("How far a review may move to meet a restructuring (business days)"),
    int,
    (Dated(_SINCE, 10, _OFFICE, Basis.HOUSE),),
    0,
    20,
)

PARAMETERS: tuple[Parameter[Any], ...] = (
    *SCHEDULE.parameters,
    SIZE,
    WINDOW_YEARS,
    READING,
    GROUP_SIZE,
    TOP_RANK,
    SECTOR_SHARE,
    CHANGE_LIMIT,
    SWAP_GAP,
    SAME_SECTOR_SWAP,
    SAME_SECTOR_LEAD,
    PRIME_SIZE,
    LEAST_COVERAGE,
    SECTOR_MAP,
    PROVISIONAL_SECTORS,
    JAPANESE_NAMES,
    ENTRY_WEIGHT,
    CAP_THRESHOLD,
    RELEASE_THRESHOLD,
    LARGE_SPLIT,
    FACTOR_NOTICE,
    ALIGNMENT_DAYS,
)
