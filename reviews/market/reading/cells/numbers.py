"""Numbers, as exact decimals, and the units that headings give them."""

import re
from decimal import Decimal

from calculation.messages import Refusal
from reviews.market.reading.cells.text import plain, shown

POINT, COMMA = "point", "comma"
PERCENT = -2
MOST_DIGITS = 28

_POWERS = {
    "百": 2,
    "千": 3,
    "万": 4,
    "百万": 6,
    "千万": 7,
    "億": 8,
    "十億": 9,
    "兆": 12,
    "%": PERCENT,
    "percent": PERCENT,
    **dict.fromkeys(("thousands", "thousand", "'000", "000s", "000", "1,000", "1000", "k"), 3),
    **dict.fromkeys(("millions", "million", "mil", "mln", "mn", "mm", "m"), 6),
    **dict.fromkeys(("billions", "billion", "bn", "b"), 9),
}
_PLAIN_UNIT = re.compile(r"単位|units?|\bin\b|\bof\b|japanese|yen|jpy|shares?|[¥\\円株倍口:. ]")
_DRESSED = re.compile(
    r"(?P<sign>[-+▲△ー]?) ?(?:[¥\\]|jpy|jp¥)? ?(?P<late_sign>-?)(?P<digits>[0-9.,' _]*[0-9]\.?)"
    r"(?P<exponent>e[-+]?[0-9]{1,2})?"
    r" ?(?P<unit>%|千万|百万|十億|[千万億兆kmb])?(?:円|株|倍|¥|yen|jpy)?(?P<trailing_sign>-?)"
)
_IN_MYRIADS = re.compile(r"¥?(?:([0-9,]+)兆)?(?:([0-9,]+)億)?(?:([0-9,]+)万)?([0-9,]+)?[円株]?")
_NO_FIGURE = re.compile(r"#n/a .*|\\n|[¥\\] ?-|\.{3}|未定|売買停止|出来ず|(?:取引|売買|約定)なし")
_DIGITS = {
    POINT: re.compile(r"([0-9]*|[1-9][0-9]{0,2}(?:[,' _][0-9]{3})+)(?:\.([0-9]*))?"),
    COMMA: re.compile(r"([0-9]*|[1-9][0-9]{0,2}(?:[.' ][0-9]{3})+)(?:,([0-9]*))?"),
}


def read_number(cell: str, mark: str = POINT, power: int = 0) -> Decimal:
    """`mark` is the decimal mark. `power` is the heading's unit as a power of ten; a unit in the cell overrides it."""
    text = plain(cell).lower()
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    if (myriads := _IN_MYRIADS.fullmatch(text)) and sum(map(bool, myriads.groups())) > 1:
        parts = zip(myriads.groups(), (12, 8, 4, 0), strict=True)
        return sum((read_number(part, POINT, size) for part, size in parts if part), Decimal(0))
    dressed = _DRESSED.fullmatch(text)
    digits = dressed and _DIGITS[mark].fullmatch(dressed["digits"])
    if not dressed or not digits:
        raise Refusal("“%(cell)s” is not a number.", cell=shown(cell))
    sign = "-" if dressed["sign"].strip("+") or dressed["late_sign"] or dressed["trailing_sign"] else ""
    whole = re.sub(r"\D", "", digits[1]) or "0"
    exponent = int((dressed["exponent"] or "e0")[1:]) + _POWERS.get(dressed["unit"], power)
    written = f"{Decimal(f'{sign}{whole}.{digits[2] or str()}e{exponent}'):f}"
    if len(written.lstrip("-").rstrip("0") if "." in written else written) > MOST_DIGITS + 2:
        raise Refusal("“%(cell)s” has too many digits.", cell=shown(cell))
    return Decimal(written)


def says_no_figure(cell: str) -> bool:
    """Words that stand where there is no number, though elsewhere they have a meaning."""
    return bool(_NO_FIGURE.fullmatch(plain(cell).lower()))


def readings_by_mark(cell: str) -> dict[str, Decimal]:
    """What the cell is worth under each decimal mark that makes it a number."""
    readings = {}
    for mark in (POINT, COMMA):
        try:
            readings[mark] = read_number(cell, mark)
        except Refusal:
            continue
    return readings


def unit_power(unit: str) -> int | None:
    """6 for `百万円` or `JPY mn`, 0 for `yen`, and `None` for what is no unit."""
    size = _PLAIN_UNIT.sub("", plain(unit).lower())
    return _POWERS.get(size) if size else 0
