"""Each bank's total dividends and yield (guidebook II.3(1)b(b) and (c))."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.banks_high_dividend.review_parameters import DIVIDEND_YEAR_END, EXCLUDES_TOPIX_LEAVERS
from calculation.banks_high_dividend.universe import CLAUSE, due_to_leave_topix, ineligibility
from calculation.calendar import DAY, add_months
from calculation.facts import Facts
from calculation.holdings import Reason
from calculation.messages import Refusal
from calculation.records import Dividend
from calculation.reviewing.discretion import exclusions, number_of, stock_of
from calculation.reviewing.setting import Setting
from calculation.reviewing.universe import TSE_BANKS, lacks_market_cap, lineage
from calculation.rounding import round_half_up

OVERRIDE = "dividends"
ESTIMATE = "estimate_dividends"


@dataclass(frozen=True)
class Payer:
    """`rows` are the year's dividends, and `override` the total that staff entered in their place.

    `is_estimated` says that the rows' totals are estimates, made at staff's request.
    """

    code: str
    price: Fraction
    market_cap: Fraction
    rows: tuple[Dividend, ...]
    override: Decimal | None = None
    is_estimated: bool = False

    @property
    def can_be_estimated(self) -> bool:
        """It has dividends per share, and no total at all. One total on file may be that of the whole year."""
        has_no_total = self.override is None and all(row.total is None for row in self.rows)
        return has_no_total and any(_per_share(row) is not None for row in self.rows)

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
    if setting.chosen(ESTIMATE):
        universe = [_estimated(facts, payer) if payer.can_be_estimated else payer for payer in universe]
    return universe, left_out


def _estimated(facts: Facts, payer: Payer) -> Payer:
    rows = tuple(replace(row, total=_estimated_total(facts, row)) for row in payer.rows)
    return replace(payer, rows=rows, is_estimated=any(row.total is not None for row in rows))


def _estimated_total(facts: Facts, row: Dividend) -> Decimal | None:
    """The amount per share times the shares on which it was declared, to the yen.

    Those are the shares on the eve of the ex-date. Where the counts on file begin later, the first is taken back
    through the splits and rights issues since.
    """
    calendar, amount = facts.calendar, _per_share(row)
    eve = calendar.previous(row.ex_date or calendar.previous(calendar.on_or_before(row.record_date)))
    first_count = next((record.date for record in facts.shares_of(row.code) if record.shares), eve)
    counted_on = max(eve, first_count)
    if amount is None or (count := facts.share_count(row.code, counted_on)) is None:
        return None
    shares = Fraction(count) / Fraction(facts.share_growth(row.code, eve, counted_on))
    return round_half_up(Fraction(amount) * shares, Decimal(1))


def _per_share(row: Dividend) -> Decimal | None:
    return row.estimate if row.actual is None else row.actual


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
