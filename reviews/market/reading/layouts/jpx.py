"""The Japan Exchange Group's files, and the basket files of the funds listed on it."""

import re
from collections import defaultdict
from dataclasses import replace
from typing import Literal

from calculation.messages import message, verbatim
from calculation.records import ActionKind
from reviews.market.reading.columns import Column, Form
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.layout import Layout, Part, column_of, part_of
from reviews.market.reading.layouts.listings import SECTION, SIZE_GROUP, listed_security
from reviews.market.reading.layouts.own import own_columns
from reviews.market.reading.results import Row, Snapshot
from reviews.market.reading.schema import CODE, DATE, INDEX, NAME, NAME_JA, Kind

_CODE = CODE.headed(f"code|{CODE.headings}")
_DATE = DATE.headed("日付|date|effective date")
_NAMES = (NAME_JA.headed("銘柄名"), NAME.headed("name (english)|name|issue name|issue|company name"))
_MARKET = Column("market_name", message("Market"), Form.TEXT, "市場区分|market segment|market")
_RESTRUCTURING = re.compile(
    r"合併|株式交換|株式移転|完全子会社|持株会社|経営統合"
    r"|merge|(?:share|stock)[ -](?:exchange|transfer|swap)|wholly[ -]owned|holding company",
    re.IGNORECASE,
)


def snapshot_of(scope: Literal["listing", "topix"], rows: list[Row]) -> Snapshot | None:
    """Only a list of several stocks on one date can be complete."""
    dates = {row.values["date"] for row in rows}
    return Snapshot(scope, dates.pop()) if len(dates) == 1 and len(rows) > 1 else None


def _lists(scope: Literal["listing", "topix"], rows: list[Row], *, is_a_series: bool) -> list[Part]:
    """A series holds a list for each of its dates. A date with a single stock is no list."""
    by_date = defaultdict(list)
    for row in rows:
        by_date[row.values["date"] if is_a_series else None].append(row)
    lists = [Part(Kind.SECURITIES, dated, snapshot_of(scope, dated)) for dated in by_date.values()]
    others = [row for part in lists if not part.snapshot for row in part.rows]
    return [*(part for part in lists if part.snapshot), Part(Kind.SECURITIES, others)]


def _repeats_a_stock(rows: list[Row]) -> bool:
    """A file that names each stock once, under the date of its last change, is no series of lists."""
    return len({row.values["code"] for row in rows}) < len(rows)


def listed_issues(rows: list[Row], inquiry: Inquiry, *, is_a_series: bool = False) -> list[Part]:
    securities = [listed_security(row) for row in rows]
    lists = _lists("listing", securities, is_a_series=is_a_series or _repeats_a_stock(rows))
    unsized = [part for part in lists if part.snapshot and all(row.values["topix"] is False for row in part.rows)]
    for row in (row for part in unsized for row in part.rows):
        row.values["topix"] = None
    if unsized:
        inquiry.warn(message("No stock has a size group, so membership of TOPIX is left as it was."))
    return [*lists, part_of(Kind.SHARES, (row for row in rows if row.values.get("shares")))]


def _topix_members(rows: list[Row], _inquiry: Inquiry) -> list[Part]:
    return _lists("topix", part_of(Kind.SECURITIES, rows, topix=True).rows, is_a_series=_repeats_a_stock(rows))


def _delistings(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    for row in rows:
        if _RESTRUCTURING.search(reason := row.values.get("reason") or ""):
            doubt = message(
                "%(code)s is loaded as a plain delisting, but the reason is “%(reason)s”. "
                "If another company takes its place, enter that action with its ratio.",
                code=row.values["code"],
                reason=reason,
            )
            inquiry.warn(doubt, row.number, code=row.values["code"])
    return [part_of(Kind.ACTIONS, rows, action=ActionKind.DELISTING)]


def _designations(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    """A list of stocks to be delisted may also say when."""
    return [part_of(Kind.DESIGNATIONS, rows), *_delistings([row for row in rows if row.values.get("date")], inquiry)]


LISTED_ISSUES = Layout(
    message("JPX's list of listed issues"),
    Kind.SECURITIES,
    (
        _DATE,
        _CODE,
        *_NAMES,
        SECTION.headed("市場・商品区分|section/products"),
        column_of(Kind.SECURITIES, "tse_sector", "33業種コード|33 sector(code)|33業種区分|33 sector(name)"),
        SIZE_GROUP.headed("規模区分|size (new index series)|new index series size"),
        Column("shares", message("Shares"), Form.NUMBER, "issued shares", may_be_zero=True),
    ),
    "code section",
    listed_issues,
    is_dated_list=True,
)
TOPIX_WEIGHTS = Layout(
    message("JPX's TOPIX weights"),
    Kind.SECURITIES,
    (
        _DATE,
        _CODE,
        *_NAMES,
        column_of(Kind.SECURITIES, "tse_sector", "業種|sector|industry"),
        Column(
            "weight",
            message("Weight"),
            Form.NUMBER,
            "TOPIXに占める個別銘柄のウエイト|TOPIXに占める個別銘柄のウェイト"
            "|component weight (TOPIX)|component weight in TOPIX",
            required=True,
            may_be_zero=True,
            is_ratio=True,
        ),
    ),
    "code weight",
    _topix_members,
    is_dated_list=True,
)
_DELISTED_ON = DATE.headed("上場廃止日|上場廃止予定日|delisting date|date of delisting|delisted on|廃止日")
_REASON = Column(
    "reason", message("Reason"), Form.TEXT, "上場廃止理由|廃止理由|理由|reason for delisting|delisting reason|reason"
)
DESIGNATIONS = Layout(
    message("JPX's list of designations"),
    Kind.DESIGNATIONS,
    (*own_columns(Kind.DESIGNATIONS), *_NAMES, _MARKET, replace(_DELISTED_ON, required=False), _REASON),
    "code designated_on name|name_ja|market_name|date",
    _designations,
    is_general=True,
)
DELISTINGS = Layout(
    message("JPX's list of delistings"),
    Kind.ACTIONS,
    (_DELISTED_ON, _CODE, *_NAMES, _MARKET, _REASON),
    "code date",
    _delistings,
    is_general=True,
)
_BASKET = Layout(
    message("An ETF's basket (PCF)"),
    Kind.BASKETS,
    (
        INDEX.headed(""),
        DATE.headed("fund date|date|as of date|日付|基準日"),
        column_of(Kind.BASKETS, "fund", "etf code"),
        _CODE,
        NAME.headed("name|銘柄名"),
        column_of(Kind.BASKETS, "shares", "shares amount|shares held|保有株数|保有株式数|組入株数"),
        column_of(Kind.BASKETS, "price", "stock price|price|株価|単価"),
    ),
    "code shares",
    skips_rows_without_code=True,
)
# Some providers head the holding plain `Shares`. Then what stands beside it tells a basket from share counts.
_PLAINLY_HEADED_BASKET = replace(
    _BASKET,
    columns=(
        *(
            column.headed("shares|quantity|株式数|株数|数量") if column.name == "shares" else column
            for column in _BASKET.columns
        ),
        Column("isin", verbatim("ISIN"), Form.TEXT, "isin"),
        Column(
            "weight",
            message("Weight"),
            Form.TEXT,
            "weight|weighting|portfolio weight|% of net assets|% of assets|% of nav|% of fund|% of portfolio"
            "|構成比|構成比率|組入比率|保有比率|投資比率|純資産比|純資産比率|対純資産比|対純資産比率",
        ),
        Column("asset_class", message("Type"), Form.TEXT, "asset class|資産クラス|資産区分"),
    ),
    marks="code shares isin|weight|asset_class price|weight|asset_class",
)
BASKETS = (_BASKET, _PLAINLY_HEADED_BASKET)
