"""J-Quants, versions 1 and 2."""

from collections import defaultdict
from decimal import Decimal
from functools import partial
from typing import Any

from calculation.messages import message
from reviews.market.reading.cells.text import not_one_of, plain
from reviews.market.reading.columns import Column, Form
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.jpx import listed_issues
from reviews.market.reading.layouts.layout import Layout, Part, column_of, part_of, row_of
from reviews.market.reading.layouts.listings import SECTION, SIZE_GROUP
from reviews.market.reading.results import Row
from reviews.market.reading.schema import CODE, DATE, NAME, NAME_JA, Kind

_CODE = CODE.headed("Code|LocalCode")
_STATUSES = {"1": "new", "2": "revised", "3": "deleted"}
_STAGES = {"1": "decided", "2": "forecast"}
_RATIO_PLACES = 6


def split_ratio(adjustment: float) -> Decimal:
    """The shortest ratio that the factor stands for: 3 for 0.333333, 1.1 for 0.909091."""
    factor = Decimal(repr(adjustment))
    places = -int(factor.as_tuple().exponent)
    slack = Decimal(10) ** -min(places, 12) if places >= 4 else 0
    ratios = [Decimal(f"{1 / factor:.{count}f}") for count in range(_RATIO_PLACES + 1)]
    return next((ratio for ratio in ratios if ratio and abs(1 / ratio - factor) <= slack), ratios[-1])


def _decoded(meanings: dict[str, str], cell: str) -> str:
    if (code := plain(cell).removesuffix(".0")) not in meanings:
        raise not_one_of(cell, meanings)
    return meanings[code]


def _dividends(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    inquiry.assume(
        message("The estimate is the last amount announced before the ex-date; the actual is the last one decided.")
    )
    notices: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for row in sorted(rows, key=lambda each: (each.values["announced_on"], each.values.get("reference") or "")):
        standing = notices[row.values["code"], row.values["record_date"]]
        if row.values.get("status") == "deleted":
            _withdraw(standing, row)
        elif row.values["record_date"] and row.values["rate"] is not None:
            standing.append(row)
    return [Part(Kind.DIVIDENDS, [_dividend(standing) for standing in notices.values() if standing])]


def _withdraw(standing: list[Row], deletion: Row) -> None:
    """A deletion names the notice that it withdraws. Without that name, it is the latest of its stage."""
    same = "original" if deletion.values.get("original") else "stage"
    withdrawn = [row for row in standing if row.values[same] == deletion.values[same]]
    for row in withdrawn if same == "original" else withdrawn[-1:]:
        standing.remove(row)


def _dividend(notices: list[Row]) -> Row:
    ex_date = next((row.values["ex_date"] for row in reversed(notices) if row.values.get("ex_date")), None)
    early = [row for row in notices if row.values["announced_on"] < (ex_date or row.values["record_date"])]
    decided = [row for row in notices if row.values["stage"] == "decided"]
    return row_of(
        Kind.DIVIDENDS,
        (decided or notices)[-1],
        ex_date=ex_date,
        estimate=early[-1].values["rate"] if early else None,
        actual=decided[-1].values["rate"] if decided else None,
        # A forecast's date must not clash with that of the decision, which a later file will bring.
        announced_on=decided[-1].values["announced_on"] if decided else None,
    )


def _statements(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    """A later statement for the same period corrects the earlier one."""
    totals, counts = {}, {}
    for row in sorted(rows, key=lambda each: each.values["announced_on"]):
        values = row.values
        if values["record_date"] and values.get("total") is not None:
            totals[values["code"], values["record_date"]] = row
        if values.get("shares"):
            day = values.get("period_end") or min(filter(None, (values["record_date"], values["announced_on"])))
            counts[values["code"], day] = row_of(Kind.SHARES, row, date=day, announced_on=None)
    if totals:
        inquiry.assume(message("A year's total dividend is loaded as one payment, on the last day of the fiscal year."))
    if counts:
        inquiry.assume(message("A share count holds from the end of the period that its statement covers."))
    return [part_of(Kind.DIVIDENDS, totals.values()), Part(Kind.SHARES, list(counts.values()))]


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
    ),
    "code section tse_sector|size_group",
    listed_issues,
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
    ),
    "date code close",
)
DIVIDENDS = Layout(
    message("J-Quants dividends"),
    Kind.DIVIDENDS,
    (
        column_of(Kind.DIVIDENDS, "announced_on", "AnnouncementDate|PubDate").needed(),
        _CODE,
        Column(
            "status", message("Kind of notice"), Form.TEXT, "StatusCode|StatCode", reader=partial(_decoded, _STATUSES)
        ),
        Column(
            "stage",
            message("Forecast or result"),
            Form.TEXT,
            "ForecastResultCode|FRCode",
            reader=partial(_decoded, _STAGES),
        ),
        Column("rate", message("Dividend per share"), Form.NUMBER, "GrossDividendRate|DivRate", may_be_zero=True),
        Column("record_date", message("Record date"), Form.DATE, "RecordDate|RecDate"),
        column_of(Kind.DIVIDENDS, "ex_date", "ExDate"),
        Column("reference", message("Reference number"), Form.TEXT, "ReferenceNumber|RefNo"),
        Column("original", message("Original reference number"), Form.TEXT, "CAReferenceNumber|CARefNo"),
    ),
    "announced_on code stage rate record_date",
    _dividends,
)
STATEMENTS = Layout(
    message("J-Quants financial statements"),
    Kind.DIVIDENDS,
    (
        column_of(Kind.DIVIDENDS, "announced_on", "DisclosedDate|DiscDate").needed(),
        _CODE,
        Column("record_date", message("End of the fiscal year"), Form.DATE, "CurrentFiscalYearEndDate|CurFYEn"),
        Column("period_end", message("End of the period"), Form.DATE, "CurrentPeriodEndDate|CurPerEn"),
        column_of(Kind.DIVIDENDS, "total", "ResultTotalDividendPaidAnnual|DivTotalAnn"),
        Column(
            "shares",
            message("Shares"),
            Form.NUMBER,
            "NumberOfIssuedAndOutstandingSharesAtTheEndOfFiscalYearIncludingTreasuryStock|ShOutFY",
            may_be_zero=True,
        ),
    ),
    "announced_on code record_date total|shares",
    _statements,
)
