"""Tables with columns for each stock, as yfinance and pandas write them. Each stock gets a plain header of its own."""

import re
from itertools import pairwise

from calculation.messages import message
from reviews.market.reading.cells.text import folded, plain
from reviews.market.reading.headings import Header, heading, words_of
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.feeds import VENDOR_PRICES, YAHOO_PRICES
from reviews.market.reading.recognition import is_heading
from reviews.market.reading.schema import SCHEMAS, Kind

_ROWS_SEARCHED = 12
_A_DATE = re.compile(r"\d{1,4}[-/.年]\w{1,3}[-/.月]\d{1,4}|\d{8}$")
_TOKYO = r"(?:TYO:|TSE:)?[1-9][0-9A-Z][0-9][0-9A-Z][0-9]?(?:\.T|\.JP| J[PT](?: Equity)?)?"
_BLOOMBERG = r"[A-Z0-9/]+(?: [A-Z]{2})? (?:Equity|Index|Curncy|Comdty)"
_TICKER = re.compile(rf"{_TOKYO}|\^[A-Z0-9]+|[A-Z0-9]+[.=][A-Z]+|{_BLOOMBERG}", re.IGNORECASE)
# `Close_7203.T`, `7203.T Close` and `('Close', '7203.T')`.
_IN_ONE_CELL = (
    re.compile(rf"\W*(?P<figure>[a-z ]*[a-z])[\W_]+?(?P<ticker>{_TICKER.pattern})\W*", re.IGNORECASE),
    re.compile(rf"[(' ]*(?P<ticker>{_TICKER.pattern})[\W_]+(?P<figure>[a-z ]*[a-z])\W*", re.IGNORECASE),
)
# `7203 トヨタ自動車` and `Toyota (7203)`.
_WITH_A_NAME = (
    re.compile(rf"(?P<ticker>{_TOKYO})[ _:]+(?P<name>\D+)"),
    re.compile(rf"(?P<name>\D+?) ?[(\[](?P<ticker>{_TOKYO})[)\]]"),
)
_WORDS = {column.name: words_of(column.headings) for column in (*YAHOO_PRICES.columns, *VENDOR_PRICES.columns)}
_FIGURES = {word for name, words in _WORDS.items() if name not in {"date", "code"} for word in words}
_ONE_FIGURE = tuple((name, SCHEMAS[Kind.PRICES][name].label) for name in ("close", "high", "low", "value", "volume"))

# For each column, its figure and its ticker.
Pairs = list[tuple[str, str]]
_DATES = ("Date", "")


def headers_by_ticker(head: list[list[str]], inquiry: Inquiry) -> dict[str, Header]:
    """Nothing for any other table."""
    head = head[:_ROWS_SEARCHED]
    row, pairs = _in_two_rows(head) or _in_one_row(head) or _tickers_alone(head, inquiry) or (0, [])
    if head[row + 1 :] and _names_only_the_dates(head[row + 1], len(pairs)):
        row += 1
    return {
        ticker: Header(row, tuple(figure if each in {ticker, ""} else "" for figure, each in pairs))
        for ticker in dict.fromkeys(ticker for _, ticker in pairs if ticker)
    }


def is_tokyo_stock(ticker: str) -> bool:
    return bool(re.fullmatch(_TOKYO, ticker, re.IGNORECASE))


def _in_two_rows(head: list[list[str]]) -> tuple[int, Pairs] | None:
    for number, rows in enumerate(pairwise(head), start=1):
        for figures, tickers in (rows, rows[::-1]):
            is_labelled = list(map(folded, figures[:1] + tickers[:1])) == ["price", "ticker"]
            is_bare = _are_tickers(tickers) and not folded(tickers[0]) and not tickers[1].isdigit()
            if len(figures) == len(tickers) and (is_labelled or (is_bare and any(map(_is_figure, figures)))):
                return number, [_DATES, *_unmerged(figures[1:], tickers[1:])]
    return None


def _in_one_row(head: list[list[str]]) -> tuple[int, Pairs] | None:
    for number, cells in enumerate(head):
        found = [next(filter(None, (form.fullmatch(cell[:80]) for form in _IN_ONE_CELL)), None) for cell in cells]
        others = [cell for cell, each in zip(cells, found, strict=True) if not each]
        if len(others) == 1 and _is_date(others[0]) and any(each and _is_figure(each["figure"]) for each in found):
            return number, [(each["figure"], each["ticker"]) if each else _DATES for each in found]
    return None


def _tickers_alone(head: list[list[str]], inquiry: Inquiry) -> tuple[int, Pairs] | None:
    """A row of tickers and the dates' heading. A column of remarks may stand among them, but no other figure."""
    for number, row in enumerate(head):
        cells = list(map(_without_the_name, row))
        if sum(map(is_heading, cells)) > 1:
            break  # an ordinary header, under which numbers of four digits are figures
        tickers = set(filter(_TICKER.fullmatch, cells))
        dates = _dates_column(cells, head[number + 1 :]) if tickers else None
        others = [cell for at, cell in enumerate(cells) if cell and at != dates and cell not in tickers]
        if dates is not None and len(others) < len(tickers) and not any(map(_is_known, others)):
            prompt = message("The table has a column for each stock. What are its figures?")
            figure = inquiry.ask("figure", prompt, choices=_ONE_FIGURE)
            inquiry.settle()
            pairs = [(figure, cell) if cell in tickers else (cell, "") for cell in cells]
            return number, [*pairs[:dates], _DATES, *pairs[dates + 1 :]]
    return None


def _without_the_name(cell: str) -> str:
    """A heading such as `7203 終値` names a figure, not a company, and stays as it is."""
    text = plain(cell)
    found = next(filter(None, (form.fullmatch(text[:200]) for form in _WITH_A_NAME)), None)
    if found and not _TICKER.fullmatch(text) and not is_heading(found["name"]):
        return found["ticker"]
    return text


def _dates_column(cells: list[str], below: list[list[str]]) -> int | None:
    """pandas leaves the dates' heading empty, or puts the name of the row of tickers there."""
    if headed := [at for at, cell in enumerate(cells) if _is_date(cell)]:
        return headed[0]
    first = next((row[0] for row in below if any(map(plain, row[1:]))), "")
    is_unnamed = not any(map(str.isdigit, cells[0].removeprefix("Unnamed: 0")))
    return 0 if is_unnamed and _A_DATE.match(plain(first)) else None


def _is_known(cell: str) -> bool:
    return any(heading(cell).word in words for words in _WORDS.values()) or cell[:1].isdigit()


def _unmerged(figures: list[str], tickers: list[str]) -> Pairs:
    """A workbook merges a heading across its columns, and stores it in the first."""
    pairs = [("", "")]
    for figure, ticker in zip(map(plain, figures), map(plain, tickers), strict=True):
        pairs.append((figure or pairs[-1][0], ticker or pairs[-1][1]) if figure or ticker else ("", ""))
    return pairs[1:]


def _are_tickers(cells: list[str]) -> bool:
    named = list(filter(None, map(plain, cells[1:])))
    return bool(named) and all(map(_TICKER.fullmatch, named))


def _names_only_the_dates(cells: list[str], width: int) -> bool:
    return len(cells) == width > 0 and _is_date(cells[0]) and not any(map(plain, cells[1:]))


def _is_figure(cell: str) -> bool:
    return heading(cell).word in _FIGURES


def _is_date(cell: str) -> bool:
    return heading(cell).word in _WORDS["date"]
