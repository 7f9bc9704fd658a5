"""The dated market facts that the rules read, one class to a kind of row."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum


class Market(StrEnum):
    PRIME = "prime"
    STANDARD = "standard"
    GROWTH = "growth"
    OTHER = "other"
    DELISTED = "delisted"


class SecurityType(StrEnum):
    COMMON = "common"
    PREFERRED = "preferred"
    FOREIGN = "foreign"
    ETF = "etf"
    REIT = "reit"
    OTHER = "other"


class HoldingCompany(StrEnum):
    BANK = "bank"
    INSURANCE = "insurance"
    NO = "no"


class DesignationKind(StrEnum):
    SUPERVISION = "supervision"
    ALERT = "alert"
    DELISTING = "delisting"


class ActionKind(StrEnum):
    SPLIT = "split"
    RIGHTS = "rights"
    SPIN_OFF = "spin_off"
    MERGER = "merger"
    SHARE_TRANSFER = "share_transfer"
    COMPANY_SPLIT = "company_split"
    DELISTING = "delisting"


@dataclass(frozen=True, slots=True)
class Classification:
    """What changes about a security on one date. `None` leaves the earlier value.

    Industries and sectors go by their English names, a TSE sector by its four-digit code.
    Here and below, `ref` identifies the fact and stays the same when the fact is corrected.
    """

    date: dt.date
    code: str
    name: str | None = None
    name_ja: str | None = None
    market: Market | None = None
    type: SecurityType | None = None
    nikkei_industry: str | None = None
    nikkei_sector: str | None = None
    tse_sector: str | None = None
    topix: bool | None = None
    holding_company: HoldingCompany | None = None
    listed_on: dt.date | None = None
    predecessor: str | None = None
    ref: str = ""
    isin: str | None = None
    announced_on: dt.date | None = None


@dataclass(frozen=True, slots=True)
class Profile:
    """A security as it stands on one day: its classifications up to that day, folded together."""

    code: str
    name: str = ""
    name_ja: str = ""
    market: Market | None = None
    type: SecurityType = SecurityType.COMMON
    nikkei_industry: str | None = None
    nikkei_sector: str | None = None
    tse_sector: str | None = None
    topix: bool = False
    holding_company: HoldingCompany = HoldingCompany.NO
    listed_on: dt.date | None = None
    predecessor: str | None = None
    nikkei_sector_stated_on: dt.date | None = None
    isin: str | None = None


@dataclass(frozen=True, slots=True)
class ShareRecord:
    """`None` leaves the earlier value."""

    date: dt.date
    code: str
    shares: Decimal | None = None
    free_float: Decimal | None = None
    liquidity_factor: Decimal | None = None
    cap_ratio: Decimal | None = None
    transition_factor: Decimal | None = None
    announced_on: dt.date | None = None


@dataclass(frozen=True, slots=True)
class Designation:
    code: str
    designation: DesignationKind
    designated_on: dt.date
    lifted_on: dt.date | None = None
    ref: str = ""

    def is_in_force(self, day: dt.date) -> bool:
        return self.designated_on <= day and (self.lifted_on is None or day < self.lifted_on)

    @property
    def excludes(self) -> bool:
        """Supervision alone neither excludes nor removes a stock."""
        return self.designation != DesignationKind.SUPERVISION


@dataclass(frozen=True, slots=True)
class Action:
    code: str
    action: ActionKind
    date: dt.date
    ratio: Decimal | None = None
    price: Decimal | None = None
    new_code: str | None = None
    new_listing_date: dt.date | None = None
    announced_on: dt.date | None = None
    ref: str = ""

    def is_known(self, day: dt.date) -> bool:
        return self.announced_on is None or self.announced_on <= day or self.date <= day

    @property
    def delists(self) -> bool:
        return self.action in {ActionKind.DELISTING, ActionKind.MERGER, ActionKind.SHARE_TRANSFER}


@dataclass(frozen=True, slots=True)
class Dividend:
    """`fixed_on` is the day on which the actual amount became final, and a Nikkei index's true-up follows it.

    That is the shareholders' meeting for a year-end dividend, and the announcement for any other.
    """

    code: str
    record_date: dt.date
    ex_date: dt.date | None = None
    estimate: Decimal | None = None
    actual: Decimal | None = None
    total: Decimal | None = None
    announced_on: dt.date | None = None
    fixed_on: dt.date | None = None
    share_class: str = "common"
