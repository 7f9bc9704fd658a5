"""Units that a title or a note gives to totals and counts, as in `単位：百万円`."""

import re
from collections.abc import Iterable

from reviews.market.reading.cells.numbers import unit_power
from reviews.market.reading.cells.text import folded, plain
from reviews.market.reading.columns import Column
from reviews.market.reading.headings import heading, words_of

_SIZE = r"(?:thousand|million|billion)s?|'000|mil|mn|bn"


def _unit(japanese: str, english: str) -> re.Pattern[str]:
    """After a digit it would be an amount, as in `100億円以上`."""
    return re.compile(
        rf"(?<![\d十百千万])(?<!\d )(?:[十百千万億兆]+{japanese}|\b(?:{_SIZE}) (?:of )?(?:{english}))"
        rf"|(?:{english}) ?(?:{_SIZE})\b"
    )


_YEN, _SHARES = _unit("円", "yen|jpy|¥"), _unit("株", "shares?")
_UNITS = {"value": _YEN, "total": _YEN, "volume": _SHARES, "shares": _SHARES}
_FILLER = re.compile(r"単位|金額|注|\b(?:units?|in|all|are|amounts?|figures?|notes?)\b|は")
_ANOTHER_AMOUNT = re.compile(r"時価総額|market ?cap")
_SAYS_UNIT = re.compile(r"(?:単位|\bunits?|\bin) ?:? ?$")


def power_in_prose(column: Column, name: str, lines: Iterable[str]) -> int | None:
    """The power of ten for the column headed `name`. A clause that names it outranks one that names no column."""
    if column.name not in _UNITS:
        return None
    names, general = {heading(name).word, *words_of(column.headings)}, None
    for clause in (each for line in lines for each in re.split(r"[,、。;/・]", plain(line).lower())):
        start = 0
        for found in _UNITS[column.name].finditer(clause):
            subject, start = clause[start : found.start()], found.end()
            if any(each in folded(subject) for each in names):
                return unit_power(found[0])
            is_general = not folded(_FILLER.sub("", subject.rpartition("(")[2])) or _SAYS_UNIT.search(subject)
            if is_general and not _ANOTHER_AMOUNT.search(subject):
                general = general or unit_power(found[0])
    return general
