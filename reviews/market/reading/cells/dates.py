"""Dates. Whether the day or the month comes first is deduced or asked, never guessed."""

import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress

from calculation.messages import Refusal
from reviews.market.reading.cells.text import plain, shown

ORDERS = ("dmy", "mdy", "ymd")
YEARS = range(1900, 2200)
TOKYO = dt.timezone(dt.timedelta(hours=9))
EXCEL_EPOCH = dt.date(1899, 12, 30)
_YEAR_BEFORE_ERA = {
    "令和": 2018,
    "令": 2018,
    "r": 2018,
    "平成": 1988,
    "平": 1988,
    "h": 1988,
    "昭和": 1925,
    "昭": 1925,
    "s": 1925,
}
_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {
    name[:length]: number for number, name in enumerate(_MONTH_NAMES.split(), start=1) for length in (3, 4, None)
}

_WEEKDAY = re.compile(
    r" ?\((?:[月火水木金土日](?:曜日?)?|[a-z]{3})\)| ?[月火水木金土日]曜日|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? "
)
_REMARK = re.compile(r" ?(?:\(?予定\)?|\((?:scheduled|planned)\)|\(?[※*注]\d?\)?)$")
_KANJI_NUMBER = re.compile(r"[〇一二三四五六七八九十]+(?=[年月日])")
_KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")
_TIME = re.compile(
    r"(?:[ t]|(?<=日))(?:午[前後] ?)?(?P<hour>[01]?\d|2[0-3])[:時](?P<minute>[0-5]\d)分?(?::\d\d(?:\.\d+)?)?"
    r"(?: ?[ap]m)?(?: ?jst)?"
    r" ?(?P<zone>z|utc|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?$"
)
_MONTH_AND_DAY = r" ?[-/.年 ] ?(\d{1,2}) ?[-/.月 ] ?(\d{1,2}) ?[日.]?"
_YEAR_FIRST = re.compile(r"(\d{4})" + _MONTH_AND_DAY)
_IN_AN_ERA = re.compile(rf"({'|'.join(_YEAR_BEFORE_ERA)})\.? ?(元|\d{{1,2}})" + _MONTH_AND_DAY)
_EIGHT_DIGITS = re.compile(r"(\d{4})(\d\d)(\d\d)(?:\.0+)?")
_WITH_THOUSANDS = re.compile(r"\d\d(,\d{3}){1,2}")
_WITH_AN_EXPONENT = re.compile(r"(\d)\.(\d{7})0*e\+?0?7")
_SERIAL = re.compile(r"([1-7]\d{4})(?:\.\d+)?")
_UNIX_TIME = re.compile(r"(1[0-8]\d{8})(?:\d{3})?(?:\.0+)?")
_YEAR_AND_NAME = re.compile(r"(?P<year>\d{4})[-/. ]*(?P<month>[a-z]+)[-/. ]*(?P<day>\d{1,2})")
_DAY_AND_NAME = re.compile(r"(?P<day>\d{1,2})(?:st|nd|rd|th)?[-/. ]*(?P<month>[a-z]+)[-/., ]*(?P<year>\d{4}|\d\d)")
_NAME_AND_DAY = re.compile(r"(?P<month>[a-z]+)[-/. ]*(?P<day>\d{1,2})(?:st|nd|rd|th)?[-/., ]+(?P<year>\d{4}|\d\d)")
_NEEDS_AN_ORDER = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d\d)")


def read_date(cell: str, order: str | None = None) -> dt.date:
    """`order` is one of `ORDERS`, for dates such as 01/02/2026. A time with a zone is taken to Tokyo."""
    text, time = _split(cell)
    if order is None and _NEEDS_AN_ORDER.fullmatch(text):
        order = _only_order(cell)
    with suppress(ValueError):
        day = _day(text, order)
        if day.year in YEARS:
            return _in_tokyo(day, time) if time and time["zone"] else day
    raise Refusal("“%(cell)s” is not a date such as 2026-01-30.", cell=shown(cell))


def needs_an_order(cell: str) -> bool:
    return bool(_NEEDS_AN_ORDER.fullmatch(_split(cell)[0]))


def fitting_orders(cells: Iterable[str]) -> list[str]:
    """The orders under which all these cells are dates. A cell that is a date under none has no say."""
    fitting = set(ORDERS)
    for cell in cells:
        fitting &= _readings(cell).keys() or fitting
    return [order for order in ORDERS if order in fitting]


def is_ambiguous(cell: str) -> bool:
    return len(set(_readings(cell).values())) > 1


def _split(cell: str) -> tuple[str, re.Match[str] | None]:
    text = _WEEKDAY.sub("", _REMARK.sub("", plain(cell).lower())).replace("ー", "-")
    text = _KANJI_NUMBER.sub(_in_digits, text)
    if _WITH_THOUSANDS.fullmatch(text):
        text = text.replace(",", "")
    if found := _WITH_AN_EXPONENT.fullmatch(text):
        text = found[1] + found[2]
    time = _TIME.search(text)
    return (text[: time.start()].rstrip(", ") if time else text), time


def _in_digits(number: re.Match[str]) -> str:
    tens, has_ten, ones = number[0].translate(_KANJI_DIGITS).partition("十")
    return (tens or "1") + (ones or "0") if has_ten else tens


def _readings(cell: str) -> dict[str, dt.date]:
    readings = {}
    for order in ORDERS:
        with suppress(Refusal):
            readings[order] = read_date(cell, order)
    return readings


def _only_order(cell: str) -> str:
    if is_ambiguous(cell):
        raise Refusal("“%(cell)s” can be read as more than one date. Write it like 2026-01-30.", cell=shown(cell))
    return next(iter(_readings(cell)), ORDERS[0])


def _day(text: str, order: str | None) -> dt.date:
    if found := _YEAR_FIRST.fullmatch(text) or _EIGHT_DIGITS.fullmatch(text):
        return dt.date(*map(int, found.groups()))
    if found := _SERIAL.fullmatch(text):
        return EXCEL_EPOCH + dt.timedelta(days=int(found[1]))
    if found := _UNIX_TIME.fullmatch(text):
        return dt.datetime.fromtimestamp(int(found[1]), TOKYO).date()
    if found := _IN_AN_ERA.fullmatch(text):
        year = _YEAR_BEFORE_ERA[found[1]] + int(found[2].replace("元", "1"))
        return dt.date(year, int(found[3]), int(found[4]))
    if found := _DAY_AND_NAME.fullmatch(text) or _NAME_AND_DAY.fullmatch(text) or _YEAR_AND_NAME.fullmatch(text):
        return dt.date(_full_year(found["year"]), _MONTHS.get(found["month"], 0), int(found["day"]))
    if order and (found := _NEEDS_AN_ORDER.fullmatch(text)):
        parts = dict(zip(order, found.groups(), strict=True))
        return dt.date(_full_year(parts["y"]), int(parts["m"]), int(parts["d"]))
    raise ValueError(text)


def _full_year(digits: str) -> int:
    """Two digits stand for 1949, when the exchange reopened, to 2048."""
    year = int(digits)
    return year if len(digits) != 2 else year + (1900 if year >= 49 else 2000)


def _in_tokyo(day: dt.date, time: re.Match[str]) -> dt.date:
    zone = "Z" if time["zone"].isalpha() else time["zone"]
    return dt.datetime.fromisoformat(f"{day}T{time['hour']:0>2}:{time['minute']}{zone}").astimezone(TOKYO).date()
