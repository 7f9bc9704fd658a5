"""What a file's name, or a title above its header, says that it is about."""

import datetime as dt
import re
from collections.abc import Collection, Iterable
from contextlib import suppress

from calculation.messages import Refusal
from reviews.market.reading.cells.codes import read_code
from reviews.market.reading.cells.dates import read_date
from reviews.market.reading.cells.text import folded, plain
from reviews.market.reading.cells.words import INDEX_NAMES

# A code stands apart from other letters and digits, and from the rest of a date.
_CODE = re.compile(
    r"(?<![0-9A-Z])(?:T|JP|TSE|TYO|STOCK|CODE)?(?P<code>[1-9][0-9A-Z][0-9][0-9A-Z][0-9]?)(?:T|JP)?"
    r"(?![0-9A-Z年])"
)
# A year, or a count or a month and day below the lowest code, 1300.
_OTHER_NUMBER = re.compile(r"(19[89]|20[0-4]|1[0-2][0-9])[0-9]")
_MONTH = re.compile(r"[-_.](0?[1-9]|1[0-2])(?![0-9A-Z])")
_DATE = re.compile(
    r"(?<![0-9])(?:(?:19|20)\d\d|(?:令和|平成|(?<![a-z])[rh])(?:\d\d?|元))[-_./年]\d\d?[-_./月]\d\d?(?!\d)"
    r"|(?<![0-9])(?:19|20)\d{6}(?=(?:\d{4}|\d{6})?(?!\d))"
)
_DATES_THE_DATA = re.compile(r"現在|時点|基準日|日付|取引日|as of|as at|^(?:trade |trading |base )?date\b")
_LABELLED_CODE = re.compile(r"(?:コード|\bcode|\bticker|\bsymbol)[ :]*(\S+)", re.IGNORECASE)
# Anything else after an index's name makes it another index: Nikkei 225 High Dividend, Nikkei Stock Average VI.
_AFTER_AN_INDEX = re.compile(
    r"(?:index|指数|の)?(?:$|\d|daily|monthly|weight|level|price|pcf|basket|constituent|component|etf|exchangetraded"
    r"|fund|csv|xls|txt|json|parquet|jp|en|日次|日足|ウ[エェ]|構成|採用|連動|終値)"
)
RETURNS = re.compile(
    r"(?P<net>net[ _-]?|ネット・?|税引後)?(?:total[ _-]?return|トータル・?リターン(?:・?インデックス)?|配当込み?)",
    re.IGNORECASE,
)
_NIKKEI_DOWNLOAD = re.compile(r"(?:jpx_)?nikkei_\w+_(?:daily|monthly|weight)_(?:jp|en)", re.IGNORECASE)
# Brokers run the code and the day of the download together, as in `TimeChart720320260130`.
_CODE_AND_DATE = re.compile(
    r"(?<![0-9])([1-9][0-9A-Z][0-9][0-9A-Z])((?:19|20)\d\d[01]\d[0-3]\d)(?=(?:\d{4}|\d{6})?(?!\d))"
)
_WORKBOOKS = (".XLS", ".XLSX", ".XLSM", ".ODS")

Place = tuple[str, str]


def code_places(files: Iterable[str]) -> frozenset[Place]:
    """What stands before and just after the code, in those names that certainly have one."""
    names = (_spaced(file.rpartition("/")[2]) for file in files)
    return frozenset(_place(each) for name in names for each in _CODE.finditer(name) if not _is_in_doubt(each))


def code_in_name(name: str, places: Collection[Place] = ()) -> str | None:
    """The one code in a name. What could be a year counts only where the names of the other files have their codes."""
    found = _CODE.finditer(_spaced(name))
    codes = {read_code(each["code"]) for each in found if not _is_in_doubt(each) or _place(each) in places}
    return codes.pop() if len(codes) == 1 else None


def code_in_path(file: str, places: Collection[Place]) -> str | None:
    """A sheet may also go by its workbook, and a file by a folder that is named by nothing but a code."""
    *_, outer, name = f"/{file}".upper().split("/")
    outer_counts = outer.endswith(_WORKBOOKS) or _CODE.fullmatch(outer.partition(".")[0])
    return code_in_name(name, places) or (code_in_name(outer, places) if outer_counts else None)


def code_in_title(lines: Iterable[str]) -> str | None:
    return code_in_name(" ".join(code for line in lines for code in _LABELLED_CODE.findall(plain(line))))


def date_in_name(name: str) -> dt.date | None:
    """The one date in a name."""
    days = set()
    for written in _DATE.findall(plain(name).lower()):
        with suppress(Refusal):
            days.add(read_date(written.replace("_", "-")))
    return days.pop() if len(days) == 1 else None


def date_in_title(lines: Iterable[str]) -> dt.date | None:
    """Only a date that is said to be the data's. A title often has the day of printing."""
    dating = [line for line in map(str.lower, map(plain, lines)) if _DATES_THE_DATA.search(line)]
    if len(dating) == 1:
        with suppress(Refusal):
            return read_date(_DATES_THE_DATA.split(dating[0])[-1].strip(" :"))
    return date_in_name(" ".join(dating))


def index_in(names: Iterable[str]) -> str | None:
    indices = {
        index
        for name in map(folded, names)
        for spelling, index in INDEX_NAMES.spellings.items()
        if spelling in name and _AFTER_AN_INDEX.match(name.partition(spelling)[2])
    }
    return indices.pop() if len(indices) == 1 else None


def names_another_index(name: str) -> bool:
    """Whether this is one of Nikkei's downloads, for an index that is not ours."""
    return bool(_NIKKEI_DOWNLOAD.match(name)) and index_in([name]) is None


def _spaced(name: str) -> str:
    return _CODE_AND_DATE.sub(r" \1 \2", plain(name).upper())


def _is_in_doubt(found: re.Match[str]) -> bool:
    """`2002.csv` and `2002.T` are Nisshin Seifun's."""
    before, after = found.string[: found.start()], found.string[found.end() :]
    is_marked = (not before and after.startswith(".") and not _MONTH.match(after)) or re.match(r"[._](T|JP)\b", after)
    return bool(_OTHER_NUMBER.fullmatch(found[0])) and not is_marked


def _place(found: re.Match[str]) -> Place:
    return found.string[: found.start()], found.string[found.end() : found.end() + 1]
