"""Whether a layout accounts for a file.

A layout that goes by common headings, such as a date, a code and a number of shares, also fits files that are about
something else. What gives those away is a column that the layout leaves unread, or the file's name.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from calculation.messages import Message, Refusal, message
from calculation.records import Market
from reviews.market.reading import naming
from reviews.market.reading.cells.dates import needs_an_order, read_date
from reviews.market.reading.cells.numbers import readings_by_mark
from reviews.market.reading.cells.text import plain, shown
from reviews.market.reading.cells.words import MARKETS
from reviews.market.reading.columns import Form
from reviews.market.reading.headings import words_of
from reviews.market.reading.layouts.layout import Glance
from reviews.market.reading.recognition import Match, fits
from reviews.market.reading.schema import DATE, Kind

_DATE = re.compile(r"\b(dates?|day|as of|effective)\b|\bon$|(?<![前当本終])日$|日付|日時|年月")
_BOOKKEEPING = re.compile(r"updated|created|modified|retrieved|downloaded|fetched|pay|更新|作成|取得|出力|支払")
_KIND = re.compile(
    r"\b(type|kind|status|class|category|reason|action|event|session)\b|区分|種別|種類|理由|事由|異動|状態"
)
_DESCRIPTION = re.compile(r"market|sector|industry|size|scale|segment|市場|業種|規模|インデックス")
_PRICE = re.compile(
    r"\b(price|close|last$|nav|market value|weight)\b|[始高安終在]値|価格|株価|単価|時価(?!総額)|評価額|構成比"
)
_VERSION = re.compile(
    r"\b(before|after|old|new|prev|previous|revised|next|current|proposed)\b|[前後新旧]|変更|改定|訂正|現行|次回"
)
_OBVIOUS_NUMBER = re.compile(r"\d{1,7}(\.\d+)?|\d{9,}(\.\d+)?")

# The first is also what vendors call a price's adjustment for a split; the second, the base date of a review.
_TWO_MEANINGS = {Kind.SHARES: ("liquidity_factor", "調整係数"), Kind.HISTORY: ("date", "基準日")}
_OTHER_SUBJECT = {
    Kind.SECURITIES: re.compile(r"delist|上場廃止"),
    Kind.SHARES: re.compile(r"holdings\b(?! (inc|co|corp|ltd))|basket|\b(pcf|fund)\b|portfolio|保有|組入|ファンド"),
    Kind.LEVELS: naming.RETURNS,
    Kind.OPENINGS: naming.RETURNS,
}


@dataclass(frozen=True)
class Objection:
    """Why a file may not be what it was taken for. `column` is the layout's column that may be the wrong one."""

    reason: Message
    column: str | None = None
    is_about_the_header: bool = True


def objections(match: Match, glance: Glance) -> list[Objection]:
    if not match.layout.is_general:
        return []
    unread = (at for at in range(len(match.header.cells)) if at not in match.positions.values())
    found = [objection for at in unread if (objection := _to_unread(match, at, glance))]
    return [*found, *_to_the_meaning(match), *_to_the_subject(match, glance)]


def _to_unread(match: Match, position: int, glance: Glance) -> Objection | None:
    """A table of prices has many other prices, such as the day's limits, so those say nothing against it."""
    cell, cells = match.header.cells[position], glance.columns[position]
    name, words = shown(cell), _in_words(cell)
    if not words:
        if position and cells and all(_is_date(below) or readings_by_mark(below) for below in cells):
            return Objection(message("Column %(number)s has figures but no heading.", number=position + 1))
        return None
    if _DATE.search(words) or (cells and all(map(_is_date, cells))):
        if _BOOKKEEPING.search(words) or _is_surely_dated(match, glance, cells):
            return None
        return Objection(message("“%(name)s” looks like a date, and is not read.", name=name), "date")
    if _tells_the_kind(match, glance, words, cells):
        return Objection(message("“%(name)s” may say what kind of row each is, and is not read.", name=name))
    if match.layout.kind == Kind.PRICES:
        return None
    if rival := _rival_of(match, position, cells):
        reason = message("“%(name)s” may take the place of “%(other)s”.", name=name, other=match.heading_of(rival))
        return Objection(reason, rival)
    if _PRICE.search(words) and match.layout.kind != Kind.BASKETS:
        return Objection(message("“%(name)s” looks like a price, and is not read.", name=name))
    return None


def _tells_the_kind(match: Match, glance: Glance, words: str, cells: list[str]) -> bool:
    """By its heading, such as `reason` or a fund's `% of portfolio`, or by remarks that speak of a delisting."""
    if match.layout.kind == Kind.SHARES and _OTHER_SUBJECT[Kind.SHARES].search(words):
        return True
    if match.layout.kind == Kind.SECURITIES and _OTHER_SUBJECT[Kind.SECURITIES].search(" ".join(cells).lower()):
        return not _says_who_is_delisted(match, glance)
    return (
        bool(_KIND.search(words)) and not _DESCRIPTION.search(words) and not (cells and all(map(MARKETS.find, cells)))
    )


def _is_surely_dated(match: Match, glance: Glance, other_dates: list[str]) -> bool:
    """Whether the rows' date has a heading that says which date it is, or is the same as these others."""
    if (position := match.positions.get("date")) is None:
        return False
    is_general = match.header.words[position] in words_of(f"date|{DATE.headings}")
    return not is_general or bool(other_dates and other_dates == glance.columns[position])


def _rival_of(match: Match, position: int, cells: list[str]) -> str | None:
    """The column of which this one is an earlier or later version, as `New free float` is of `Free float`.

    Its heading may use another word, as `New FFW` does. Then its cells tell: they would do for that column too.
    """
    words = match.header.words
    if not _VERSION.search(_in_words(match.header.cells[position])):
        return None
    figures = [column for column in match.columns if column.form in {Form.NUMBER, Form.CHOICE}]
    alike = [column for column in figures if words[match.positions[column.name]] in words[position]]
    fitting = [column for column in reversed(figures) if fits(column, cells)]
    is_bare = not _VERSION.sub("", _in_words(match.header.cells[position])).strip()
    return next((column.name for column in (figures[-1:] if is_bare else alike or fitting)), None)


def _to_the_meaning(match: Match) -> Iterator[Objection]:
    name, word = _TWO_MEANINGS.get(match.layout.kind, ("", ""))
    if name in match.positions and match.header.words[match.positions[name]] == word:
        column = next(column for column in match.columns if column.name == name)
        if sum(other.form == column.form for other in match.columns) == 1:
            yield Objection(message("“%(name)s” has two meanings.", name=word), name)


def _to_the_subject(match: Match, glance: Glance) -> Iterator[Objection]:
    """Unless the table has the means to say so itself: a market of `delisted`, or a column of returns."""
    subject = _OTHER_SUBJECT.get(match.layout.kind)
    found = subject.search(_in_words(glance.caption)) if subject else None
    is_said = _says_who_is_delisted(match, glance) or match.positions.keys() & {"total_return", "net_total_return"}
    if found and not is_said:
        yield Objection(message("The name or title says “%(word)s”.", word=found[0]), is_about_the_header=False)


def _says_who_is_delisted(match: Match, glance: Glance) -> bool:
    markets = glance.columns[match.positions["market"]] if "market" in match.positions else []
    return Market.DELISTED in set(map(MARKETS.find, markets))


def _in_words(text: str) -> str:
    """`exDate` and `EX_DATE` become `ex date`."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain(text[:400])).lower()))


def _is_date(cell: str) -> bool:
    """A spreadsheet's serial number cannot be told from a figure."""
    if _OBVIOUS_NUMBER.fullmatch(plain(cell).replace(",", "")):
        return False
    try:
        read_date(cell)
    except Refusal:
        return needs_an_order(cell)
    return True
