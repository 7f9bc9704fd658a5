"""Nikkei's downloads, in Japanese and English."""

import re
from decimal import ROUND_UP, Decimal

from calculation.messages import Refusal, message
from reviews.market.reading import naming
from reviews.market.reading.cells.codes import read_code
from reviews.market.reading.cells.text import folded, plain, shown
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.layout import Glance, Layout, Part, column_of, part_of, row_of
from reviews.market.reading.results import Row
from reviews.market.reading.schema import CODE, DATE, INDEX, NAME, NAME_JA, SCHEMAS, Kind

TENTH = Decimal("0.1")
_CAP = re.compile(r"(?P<code>[^=:]+)[=:](?:(?P<factor>[^x×*]+)[x×*])?(?P<ratio>.+)", re.IGNORECASE)
_FACTORS_INDEX = INDEX.read("Nikkei Stock Average")  # Nikkei publishes the factors of no other
_HOLDINGS = SCHEMAS[Kind.CONSTITUENTS]
_STOCK = (
    DATE.headed("対象日付|日付|データ日付|date of data|date"),
    CODE.headed("コード|銘柄コード|code"),
    NAME_JA,
    NAME.headed("company name"),
    column_of(Kind.SECURITIES, "nikkei_industry", "業種|nikkei industrial classification|industry"),
    column_of(Kind.SECURITIES, "nikkei_sector", "セクター|sector"),
)

Holding = dict[str, Decimal]


def _factors(rows: list[Row], inquiry: Inquiry) -> list[Part]:
    securities = part_of(Kind.SECURITIES, rows)
    uses = (
        ("constituents", message("The opening constituents, with their industries and sectors")),
        ("classifications", message("Only the industries and sectors")),
    )
    use = inquiry.ask("use", message("What should be loaded from this file?"), choices=uses, default="constituents")
    if use != "constituents":
        return [securities]
    capped = _ask_for_caps({row.values["code"]: row.values["factor"] for row in rows}, inquiry)
    holdings = [
        row_of(Kind.CONSTITUENTS, row, index=_FACTORS_INDEX, **capped.get(row.values["code"], {})) for row in rows
    ]
    return [securities, Part(Kind.CONSTITUENTS, holdings)]


def _ask_for_caps(published: dict[str, Decimal], inquiry: Inquiry) -> dict[str, Holding]:
    def checked(answer: str) -> str:
        _caps(answer, published)
        return answer

    prompt = message(
        "The file shows factors after capping. Which stocks have a capping ratio? Write them like 1234=0.9, "
        "or with the factor before capping like 1234=3x0.9, or write “none”."
    )
    answer = inquiry.ask("capping_ratios", prompt, read=checked)
    inquiry.settle()
    caps = _caps(answer, published)
    for code, holding in caps.items():
        inquiry.assume(
            message(
                "%(code)s: the factor %(published)s is read as %(factor)s with a capping ratio of %(ratio)s.",
                code=code,
                published=published[code],
                factor=holding["factor"],
                ratio=holding["capping_ratio"],
            )
        )
    return caps


def _caps(answer: str, published: dict[str, Decimal]) -> dict[str, Holding]:
    if folded(answer) in {"none", "no", "なし"}:
        return {}
    caps = {}
    for entry in filter(None, re.split(r"[,;、 ]", re.sub(r" ?([=:×*x]) ?", r"\1", plain(answer)))):
        if not (found := _CAP.fullmatch(entry)):
            raise Refusal("“%(cell)s” is not a code and a ratio such as 1234=0.9.", cell=shown(entry))
        code = read_code(found["code"])
        if code not in published or code in caps:
            raise Refusal("%(code)s is not in the file, or is given twice.", code=code)
        ratio = _HOLDINGS["capping_ratio"].needed().read(found["ratio"])
        caps[code] = {"factor": _uncapped(code, published[code], ratio, found["factor"]), "capping_ratio": ratio}
    return caps


def _uncapped(code: str, published: Decimal, ratio: Decimal, stated: str | None) -> Decimal:
    """Capping rounds down to a tenth, so the factor before it must be stated unless the division is exact."""
    factor: Decimal = _HOLDINGS["factor"].needed().read(stated) if stated else published / ratio
    if not stated and factor % TENTH:
        raise Refusal(
            "%(published)s is not a whole number of tenths times %(ratio)s. Give the factor too, like %(example)s.",
            published=published,
            ratio=ratio,
            example=f"{code}={factor.quantize(TENTH, ROUND_UP)}x{ratio}",
        )
    if not published <= factor * ratio < published + TENTH:
        raise Refusal(
            "%(factor)s capped at %(ratio)s does not give the file's %(published)s.",
            factor=factor,
            ratio=ratio,
            published=published,
        )
    return factor if stated else factor.quantize(TENTH)


def _weights(rows: list[Row], _inquiry: Inquiry) -> list[Part]:
    return [part_of(Kind.SECURITIES, rows), part_of(Kind.WEIGHTS, rows)]


def _daily_levels(rows: list[Row], _inquiry: Inquiry) -> list[Part]:
    if len(rows) > 1 and all(row.values["date"].day == 1 for row in rows):
        raise Refusal("These are monthly levels, each dated at its month's start. Load the daily file.")
    return [part_of(Kind.LEVELS, rows)]


def _return_series(glance: Glance) -> Layout | None:
    """Nikkei heads its total return as it does the price index, and puts the net return under the opening price."""
    named = naming.RETURNS.search(plain(glance.caption))
    has_two_figures = glance.below("高値|high") == [] and bool(
        glance.below("始値|open") or (named and not named["net"])
    )
    if not (has_two_figures or named):
        return None
    series = {"total_return": "終値|close", "net_total_return": "始値|open"}
    if not has_two_figures:
        series = {"net_total_return" if named and named["net"] else "total_return": "終値|close"}
    columns = (*DAILY_LEVELS.columns[:2], *(column_of(Kind.LEVELS, name, series[name]) for name in series))
    return Layout(message("Nikkei's daily total return"), Kind.LEVELS, columns, "date", _daily_levels)


FACTORS = Layout(
    message("Nikkei's price adjustment factors"),
    Kind.CONSTITUENTS,
    (*_STOCK, column_of(Kind.CONSTITUENTS, "factor", "株価換算係数|price adjustment factor|paf").needed()),
    "code factor",
    _factors,
    is_dated_list=True,
)
WEIGHTS = Layout(
    message("Nikkei's weights"),
    Kind.WEIGHTS,
    (INDEX.headed(""), *_STOCK, column_of(Kind.WEIGHTS, "weight", "ウエート|ウェート|weight")),
    "date code weight name|name_ja",
    _weights,
)
DAILY_LEVELS = Layout(
    message("Nikkei's daily levels"),
    Kind.LEVELS,
    (INDEX.headed(""), DATE.headed("データ日付|date of data"), column_of(Kind.LEVELS, "level", "終値|close")),
    "date level",
    _daily_levels,
    variant=_return_series,
)
