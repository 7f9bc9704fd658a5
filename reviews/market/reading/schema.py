"""The tables that a reading can hold, column by column."""

from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum

from calculation.messages import Message, message, verbatim
from reviews.market.reading.cells import words
from reviews.market.reading.cells.codes import read_isin
from reviews.market.reading.columns import Column, Form, choice


class Kind(StrEnum):
    SECURITIES = "securities"
    SHARES = "shares"
    PRICES = "prices"
    DESIGNATIONS = "designations"
    ACTIONS = "actions"
    DIVIDENDS = "dividends"
    CONSTITUENTS = "constituents"
    OPENINGS = "openings"
    HISTORY = "history"
    CLOSURES = "closures"
    LEVELS = "levels"
    WEIGHTS = "weights"
    BASKETS = "baskets"
    PROPOSED_SPLITS = "proposed_splits"
    DIVIDEND_NOTICES = "dividend_notices"
    STATEMENTS = "statements"


@dataclass(frozen=True)
class Schema:
    """No two rows of a table share a `key`."""

    label: Message
    key: tuple[str, ...]
    columns: tuple[Column, ...]

    def __getitem__(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]

    @property
    def names(self) -> list[str]:
        return [column.name for column in self.columns]


def _date(name: str, label: Message, headings: str = "") -> Column:
    return Column(name, label, Form.DATE, headings)


def _positive(name: str, label: Message, headings: str = "") -> Column:
    return Column(name, label, Form.NUMBER, headings)


def _amount(name: str, label: Message, headings: str = "") -> Column:
    return Column(name, label, Form.NUMBER, headings, may_be_zero=True)


def _ratio(name: str, label: Message, headings: str = "") -> Column:
    return Column(name, label, Form.NUMBER, headings, is_ratio=True)


def _fraction(name: str, label: Message, headings: str = "") -> Column:
    return Column(name, label, Form.NUMBER, headings, may_be_zero=True, is_ratio=True, at_most=Decimal(1))


DATE = _date(
    "date", message("Date"), "日付|日付け|年月日|取引日|営業日|trade date|trading date|datetime|dates|基準日|日時"
).needed()
CODE = Column(
    "code",
    message("Code"),
    Form.CODE,
    "コード|銘柄コード|証券コード|local code|securities code|stock code|ticker|symbol",
).needed()
INDEX = choice("index", message("Index"), words.INDEX_NAMES, "指数").needed()
NAME = Column("name", message("Name"), Form.TEXT, "company name|英文名")
NAME_JA = Column("name_ja", message("Name in Japanese"), Form.TEXT, "銘柄名|銘柄名称|社名|会社名")
_ANNOUNCED_ON = _date("announced_on", message("Announced on"), "公表日|発表日")
_TOTAL_RETURNS = (
    _positive("total_return", message("Total return")),
    _positive("net_total_return", message("Net total return")),
)
_HOLDING = (
    _ratio("factor", message("Factor"), "係数"),
    replace(_fraction("capping_ratio", message("Capping ratio"), "キャップ調整比率"), may_be_zero=False),
    _ratio("planned_factor", message("Planned factor")),
    Column("selected_by", message("Selected by"), Form.TEXT, reader=words.read_key),
)

_SECURITIES = (
    DATE,
    CODE,
    NAME,
    NAME_JA,
    choice("market", message("Market"), words.MARKETS, "市場|市場区分"),
    choice("type", message("Type"), words.SECURITY_TYPES, "種類"),
    Column("nikkei_industry", message("Nikkei industry"), Form.TEXT, "日経業種", reader=words.read_industry),
    Column("nikkei_sector", message("Nikkei sector"), Form.TEXT, "日経セクター", reader=words.read_sector),
    replace(
        choice("tse_sector", message("TSE sector"), words.TSE_SECTOR_NAMES, "33業種コード|33業種区分|東証業種"),
        reader=words.read_tse_sector,
    ),
    replace(choice("topix", message("In TOPIX"), words.YES_OR_NO), reader=words.read_flag),
    choice("holding_company", message("Holding company"), words.HOLDING_COMPANIES, "持株会社"),
    _date("listed_on", message("Listed on"), "上場日"),
    Column("predecessor", message("Predecessor"), Form.CODE),
    Column("isin", verbatim("ISIN"), Form.TEXT, "isin code|isinコード", reader=read_isin),
    _ANNOUNCED_ON,
)
_SHARES = (
    DATE,
    CODE,
    _positive(
        "shares", message("Shares"), "株式数|上場株式数|発行済株式数|発行済株式総数|issued shares|shares outstanding"
    ),
    _fraction("free_float", message("Free-float weight"), "浮動株比率|ffw"),
    _fraction("liquidity_factor", message("Liquidity factor"), "調整係数"),
    _fraction("cap_ratio", message("Cap-adjustment ratio"), "キャップ調整係数"),
    _fraction("transition_factor", message("Transition factor"), "移行係数"),
    _ANNOUNCED_ON,
)
_PRICES = (
    DATE,
    CODE,
    _amount("open", message("Opening price"), "始値|open price|px open"),
    _amount("high", message("Day's high"), "高値|high price|px high"),
    _amount("low", message("Day's low"), "安値|low price|px low"),
    _amount("close", message("Closing price"), "終値|close price|closing price|px last"),
    _amount("volume", message("Volume"), "出来高|売買高|vol|trading volume|px volume"),
    _amount("value", message("Trading value"), "売買代金|trading value|turnover value|turnover"),
    _amount("quote", message("Quote"), "気配値|特別気配"),
)
_DESIGNATIONS = (
    CODE,
    choice(
        "designation", message("Designation"), words.DESIGNATIONS, "指定区分|指定の種類|指定種別|designation type"
    ).needed(),
    _date(
        "designated_on",
        message("Designated on"),
        "指定年月日|指定日|整理銘柄指定日|監理銘柄指定日|designation date|date of designation",
    ).needed(),
    _date("lifted_on", message("Lifted on"), "解除年月日|解除日|指定解除日"),
)
_ACTIONS = (
    CODE,
    choice("action", message("Corporate action"), words.ACTIONS, "コーポレートアクション").needed(),
    DATE,
    _ratio("ratio", message("Ratio"), "比率|分割比率|併合比率"),
    _amount("price", message("Price"), "価格"),
    Column("new_code", message("New code"), Form.CODE, "新コード"),
    _date("new_listing_date", message("New listing date")),
    _ANNOUNCED_ON,
)
_DIVIDENDS = (
    CODE,
    _date("record_date", message("Record date"), "権利確定日").needed(),
    _date("ex_date", message("Ex-date"), "権利落ち日|権利落日"),
    _amount("estimate", message("Estimate per share"), "予想配当"),
    _amount("actual", message("Actual per share"), "実績配当"),
    _amount("total", message("Total paid"), "配当総額|配当金総額"),
    _ANNOUNCED_ON,
    _date("fixed_on", message("Fixed on")),
    Column("share_class", message("Share class"), Form.TEXT, reader=words.read_share_class),
)
_DISCLOSURE = (
    CODE,
    _ANNOUNCED_ON.needed(),
    Column("reference", message("Reference number"), Form.TEXT),
    Column("time", message("Time"), Form.TEXT),
)
_DIVIDEND_NOTICES = (
    *_DISCLOSURE,
    Column("original", message("Original reference number"), Form.TEXT),
    Column("status", message("Kind of notice"), Form.TEXT),
    Column("stage", message("Forecast or result"), Form.TEXT),
    _amount("rate", message("Dividend per share")),
    _date("record_date", message("Record date")),
    _date("ex_date", message("Ex-date")),
)
_STATEMENTS = (
    *_DISCLOSURE,
    _date("record_date", message("End of the fiscal year")),
    _date("period_end", message("End of the period")),
    _amount("total", message("Total paid")),
    _amount("shares", message("Shares")),
)
_LEVEL = _positive("level", message("Level"), "指数値")
_OPENINGS = (INDEX, DATE, _positive("divisor", message("Divisor"), "除数"), _LEVEL, *_TOTAL_RETURNS)
_HISTORY = (INDEX, DATE, CODE, choice("change", message("Change"), words.CHANGES).needed(), *_HOLDING)
_CLOSURES = (DATE, choice("kind", message("Kind"), words.CLOSURES).needed(), NAME)
_WEIGHTS = (
    INDEX,
    DATE,
    CODE,
    _fraction("weight", message("Weight"), "ウエート|ウエイト|ウェイト|ウェート|構成比率").needed(),
)
_BASKETS = (
    INDEX,
    DATE,
    Column("fund", message("Fund"), Form.CODE),
    CODE,
    NAME,
    _amount("shares", message("Shares")).needed(),
    _amount("price", message("Price")),
)

_DAY_AND_STOCK = ("date", "code")
_ONE_DISCLOSURE = ("code", "announced_on", "reference")
_IN_AN_INDEX = ("index", "date", "code")
SCHEMAS = {
    Kind.SECURITIES: Schema(message("Listed issues"), _DAY_AND_STOCK, _SECURITIES),
    Kind.SHARES: Schema(message("Shares"), _DAY_AND_STOCK, _SHARES),
    Kind.PRICES: Schema(message("Prices"), _DAY_AND_STOCK, _PRICES),
    Kind.DESIGNATIONS: Schema(message("Designations"), ("code", "designation", "designated_on"), _DESIGNATIONS),
    Kind.ACTIONS: Schema(message("Corporate actions"), ("code", "action", "date"), _ACTIONS),
    Kind.DIVIDENDS: Schema(message("Dividends"), ("code", "record_date", "share_class"), _DIVIDENDS),
    Kind.CONSTITUENTS: Schema(message("Constituents"), _IN_AN_INDEX, (INDEX, DATE, CODE, *_HOLDING)),
    Kind.OPENINGS: Schema(message("Openings"), ("index", "date"), _OPENINGS),
    Kind.HISTORY: Schema(message("Past changes"), _IN_AN_INDEX, _HISTORY),
    Kind.CLOSURES: Schema(message("Closures"), ("date",), _CLOSURES),
    Kind.LEVELS: Schema(message("Published levels"), ("index", "date"), (INDEX, DATE, _LEVEL, *_TOTAL_RETURNS)),
    Kind.WEIGHTS: Schema(message("Published weights"), _IN_AN_INDEX, _WEIGHTS),
    Kind.BASKETS: Schema(message("ETF baskets"), ("index", "date", "fund", "code"), _BASKETS),
    Kind.DIVIDEND_NOTICES: Schema(message("Dividend notices"), _ONE_DISCLOSURE, _DIVIDEND_NOTICES),
    Kind.STATEMENTS: Schema(message("Financial statements"), _ONE_DISCLOSURE, _STATEMENTS),
    Kind.PROPOSED_SPLITS: Schema(
        message("Proposed splits"), _DAY_AND_STOCK, (CODE, DATE, _ratio("ratio", message("Ratio")).needed())
    ),
}
