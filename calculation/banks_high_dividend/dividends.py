"""Each bank's total dividends and yield (guidebook II.3(1)b(b) and (c))."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.banks_high_dividend.review_parameters import DIVIDEND_YEAR_END, EXCLUDES_TOPIX_LEAVERS
from calculation.banks_high_dividend.universe import CLAUSE, due_to_leave_topix, ineligibility
from calculation.calendar import DAY, add_months
from calculation.holdings import Reason
from calculation.messages import Refusal
from calculation.records import Dividend
from calculation.reviewing.discretion import exclusions, number_of, stock_of
from calculation.reviewing.setting import Setting
from calculation.reviewing.universe import TSE_BANKS, lacks_market_cap, lineage

OVERRIDE = "dividends"


@dataclass(frozen=True)
class Payer:
    """`rows` are the year's dividends, and `override` the total that staff entered in their place."""

    code: str
    price: Fraction
    market_cap: Fraction
    rows: tuple[Dividend, ...]
    override: Decimal | None = None

    @property
    def total(self) -> Decimal:
        if self.override is not None:
            return self.override
        return sum((row.total for row in self.rows if row.total is not None), Decimal(0))

    @property
    def dividend_yield(self) -> Fraction:
        return Fraction(self.total) / self.market_cap


def dividend_year(setting: Setting) -> tuple[date, date]:
    """The first and the last record date of the latest year that ended before the base date."""
    next_start = add_months(date(setting.base_date.year, 1, 1), setting.edition[DIVIDEND_YEAR_END])
    if next_start > setting.base_date:
        next_start = add_months(next_start, -12)
    return add_months(next_start, -12), next_start - DAY


def payers(setting: Setting) -> tuple[list[Payer], dict[str, Reason]]:
    """The universe in code order, and why each other listed bank or constituent is left out."""
    facts, day, excluded = setting.facts, setting.base_date, exclusions(setting, CLAUSE)
    banks = (each.code for each in facts.profiles(day) if each.tse_sector == TSE_BANKS)
    codes = sorted({*setting.sitting, *(code for code in banks if facts.is_listed(code, day))})
    left_out = {code: reason for code in codes if (reason := _obstacle(setting, code) or excluded.get(code))}
    overrides = _overrides(setting, codes)
    universe = [
        Payer(code, price, price * Fraction(shares), _year_of(setting, code), overrides.get(code))
        for code in codes
        if code not in left_out and (price := facts.price(code, day)) and (shares := facts.share_count(code, day))
    ]
    return universe, left_out


def _obstacle(setting: Setting, code: str) -> Reason | None:
    facts, day = setting.facts, setting.base_date
    leaving = (
        due_to_leave_topix(facts, code, setting.effective_date) if setting.edition[EXCLUDES_TOPIX_LEAVERS] else None
    )
    return ineligibility(facts, code, day) or leaving or lacks_market_cap(facts, code, day, CLAUSE)


def _year_of(setting: Setting, code: str) -> tuple[Dividend, ...]:
    first, last = dividend_year(setting)
    return tuple(
        row
        for each in lineage(setting.facts, code, setting.base_date)
        for row in setting.facts.dividends_of(each)
        if row.share_class == "common"
        and first <= row.record_date <= last
        and (row.announced_on or date.min) <= setting.base_date
    )


def _overrides(setting: Setting, banks: list[str]) -> dict[str, Decimal]:
    overrides = {}
    for choice in setting.chosen(OVERRIDE):
        code, total = stock_of(setting, choice), number_of(choice, "total")
        if code not in banks:
            raise Refusal("%(code)s is not a listed bank on the base date.", code=code)
        if total < 0:
            raise Refusal("Total dividends cannot be negative.")
        overrides[code] = total
    return overrides
