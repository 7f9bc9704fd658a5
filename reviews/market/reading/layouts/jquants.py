"""J-Quants, versions 1 and 2."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import partial
from typing import Any, TypeVar

from calculation.messages import message
from calculation.records import SecurityType
from reviews.market.reading import disclosures
from reviews.market.reading.cells.text import not_one_of, plain, read_text
from reviews.market.reading.columns import Column, Form
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.jpx import listed_issues
from reviews.market.reading.layouts.layout import Layout, Part, column_of, row_of
from reviews.market.reading.layouts.listings import SECTION, SIZE_GROUP
from reviews.market.reading.results import Row
from reviews.market.reading.schema import CODE, DATE, NAME, NAME_JA, Kind

Meaning = TypeVar("Meaning")

RIGHTS_ISSUE = 3  # in the column of ex-rights types, where 1 is a split and 2 a reverse split
_CODE = CODE.headed("Code|LocalCode")
_STATUSES = {"1": disclosures.NEW, "2": disclosures.REVISED, "3": disclosures.DELETED}
_STAGES = {"1": disclosures.DECIDED, "2": disclosures.FORECAST}
# A domestic stock, 11, may be a class share, so its code and section tell its type.
_PRODUCTS = {
    "11": None,
    "12": SecurityType.PREFERRED,
    "13": SecurityType.REIT,
    "14": SecurityType.ETF,
    **dict.fromkeys(("21", "22", "23", "24"), SecurityType.FOREIGN),
}
_TIME = re.compile(r"(\d\d?):(\d\d)")
_RATIO_PLACES = 6


def split_ratio(adjustment: float) -> Decimal:
    """The shortest ratio that the factor stands for: 3 for 0.333333, 1.1 for 0.909091."""
    factor = Decimal(repr(adjustment))
    places = -int(factor.as_tuple().exponent)
    slack = Decimal(10) ** -min(places, 12) if places >= 4 else 0
    ratios = [Decimal(f"{1 / factor:.{count}f}") for count in range(_RATIO_PLACES + 1)]
    return next((ratio for ratio in ratios if ratio and abs(1 / ratio - factor) <= slack), ratios[-1])


def _decoded(meanings: dict[str, Meaning], cell: str) -> Meaning:
    if (code := _read_reference(cell).lstrip("0")) not in meanings:
        raise not_one_of(cell, meanings)
    return meanings[code]


def _read_reference(cell: str) -> str:
    """pandas writes the number 1 as 1.0 in a column that has blanks."""
    return plain(read_text(cell)).removesuffix(".0")


def _read_time(cell: str) -> str | None:
    found = _TIME.search(plain(cell))
    return f"{found[1]:0>2}:{found[2]}" if found else None


def _text(kind: Kind, name: str, headings: str, reader: Callable[[str], Any]) -> Column:
    return replace(column_of(kind, name, headings), reader=reader)


def _dividend_notices(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    inquiry.assume(
        message("The estimate is the last amount announced before the ex-date; the actual is the last one decided.")
    )
    notices = _stream(Kind.DIVIDEND_NOTICES, rows, inquiry)
    dividends = disclosures.dividends_from((row.values for row in notices.rows), ())
    return [notices, _derived(Kind.DIVIDENDS, dividends, rows)]


def _statements(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    statements = _stream(Kind.STATEMENTS, rows, inquiry)
    stated = [row.values for row in statements.rows]
    totals, counts = disclosures.dividends_from((), stated), disclosures.counts_from(stated)
    if totals:
        inquiry.assume(message("A year's total dividend is loaded as one payment, on the last day of the fiscal year."))
    if counts:
        inquiry.assume(message("A share count holds from the end of the period that its statement covers."))
    return [statements, _derived(Kind.DIVIDENDS, totals, rows), _derived(Kind.SHARES, counts, rows)]


def _stream(kind: Kind, rows: list[Row], inquiry: Inquiry) -> Part:
    inquiry.assume(
        message(
            "Each row is kept as a disclosure, which can revise or delete an earlier one. "
            "The figures that are stored follow from all of them, in every import."
        )
    )
    return Part(kind, [row_of(kind, row, reference=row.values.get("reference") or _stand_in(row)) for row in rows])


def _stand_in(row: Row) -> str:
    """A reference for a row that has none. It sorts a forecast before a decision, and both before a deletion."""
    values = row.values
    status = {disclosures.REVISED: 2, disclosures.DELETED: 3}.get(values.get("status", ""), 1)
    stage = 2 if values.get("stage") == disclosures.DECIDED else 1
    parts = (values.get("record_date"), values.get("period_end"), values.get("time"), f"{status}{stage}")
    return " ".join(str(part) for part in parts if part)


def _derived(kind: Kind, figures: list[dict[str, Any]], rows: list[Row]) -> Part:
    """Each figure goes by the number of its stock's last row."""
    numbers = {row.values["code"]: row.number for row in rows}
    return Part(kind, [row_of(kind, Row(numbers[values["code"]], values)) for values in figures], is_derived=True)


LISTED_ISSUES = Layout(
    message("J-Quants listed issues"),
    Kind.SECURITIES,
    (
        DATE.headed("Date"),
        _CODE,
        NAME_JA.headed("CompanyName|CoName"),
        NAME.headed("CompanyNameEnglish|CoNameEn"),
        SECTION.headed("MarketCode|Mkt"),
        column_of(Kind.SECURITIES, "tse_sector", "Sector33Code|S33"),
        SIZE_GROUP.headed("ScaleCategory|ScaleCat"),
        Column("product", message("Type"), Form.TEXT, "ProductCategory|ProdCat", reader=partial(_decoded, _PRODUCTS)),
    ),
    "code section tse_sector|size_group",
    partial(listed_issues, is_a_series=True),
    is_dated_list=True,
)
_PRICE_HEADINGS = {
    "open": "Open|O",
    "high": "High|H",
    "low": "Low|L",
    "close": "Close|C",
    "volume": "Volume|Vo",
    "value": "TurnoverValue|Va",
}
DAILY_PRICES = Layout(
    message("J-Quants daily prices"),
    Kind.PRICES,
    (
        DATE.headed("Date"),
        _CODE,
        *(column_of(Kind.PRICES, name, headings) for name, headings in _PRICE_HEADINGS.items()),
        Column("adjustment", message("Adjustment factor"), Form.NUMBER, "AdjustmentFactor|AdjFactor"),
        Column("ex_rights", message("Corporate action"), Form.NUMBER, "ExRT", may_be_zero=True),
    ),
    "date code close",
)
_NOTICES, _STATEMENTS = Kind.DIVIDEND_NOTICES, Kind.STATEMENTS
DIVIDENDS = Layout(
    message("J-Quants dividends"),
    Kind.DIVIDENDS,
    (
        column_of(_NOTICES, "announced_on", "AnnouncementDate|PubDate"),
        _text(_NOTICES, "time", "AnnouncementTime|PubTime", _read_time),
        _CODE,
        _text(_NOTICES, "status", "StatusCode|StatCode", partial(_decoded, _STATUSES)),
        _text(_NOTICES, "stage", "ForecastResultCode|FRCode", partial(_decoded, _STAGES)),
        column_of(_NOTICES, "rate", "GrossDividendRate|DivRate"),
        column_of(_NOTICES, "record_date", "RecordDate|RecDate"),
        column_of(_NOTICES, "ex_date", "ExDate"),
        _text(_NOTICES, "reference", "ReferenceNumber|RefNo", _read_reference),
        _text(_NOTICES, "original", "CAReferenceNumber|CARefNo", _read_reference),
    ),
    "announced_on code stage rate record_date",
    _dividend_notices,
)
STATEMENTS = Layout(
    message("J-Quants financial statements"),
    Kind.DIVIDENDS,
    (
        column_of(_STATEMENTS, "announced_on", "DisclosedDate|DiscDate"),
        _text(_STATEMENTS, "time", "DisclosedTime|DiscTime", _read_time),
        _CODE,
        _text(_STATEMENTS, "reference", "DisclosureNumber|DiscNo", _read_reference),
        column_of(_STATEMENTS, "record_date", "CurrentFiscalYearEndDate|CurFYEn"),
        column_of(_STATEMENTS, "period_end", "CurrentPeriodEndDate|CurPerEn"),
        column_of(_STATEMENTS, "total", "ResultTotalDividendPaidAnnual|DivTotalAnn"),
        column_of(
            _STATEMENTS,
            "shares",
            "NumberOfIssuedAndOutstandingSharesAtTheEndOfFiscalYearIncludingTreasuryStock|ShOutFY",
        ),
    ),
    "announced_on code record_date total|shares",
    _statements,
)
