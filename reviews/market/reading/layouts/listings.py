"""What every list of listed issues has in common: the exchange's sections, and a date from which the list holds."""

import re

from calculation.messages import Refusal, message
from calculation.records import Market, SecurityType
from reviews.market.reading.cells.codes import is_class_share
from reviews.market.reading.cells.text import folded, shown
from reviews.market.reading.columns import Column, Form
from reviews.market.reading.layouts.layout import row_of
from reviews.market.reading.results import Row
from reviews.market.reading.schema import Kind

# The first pattern that a section's name fits decides. The First Section counts as Prime, and JASDAQ as neither
# Standard nor Growth.
_SECTIONS = (
    ("^et[fn]", Market.OTHER, SecurityType.ETF),
    ("^reit", Market.OTHER, SecurityType.REIT),
    ("出資証券|equitycontribution|^その他|^other", Market.OTHER, SecurityType.OTHER),
    (
        "[名札福]証|jasdaq|jq|ジャスダック|hercules|ヘラクレス|mothers|マザーズ|(seco|2)ndsection|二部|promarket",
        Market.OTHER,
        SecurityType.COMMON,
    ),
    ("prime|プライム|(fir|1)stsection|一部", Market.PRIME, SecurityType.COMMON),
    ("standard|スタンダード", Market.STANDARD, SecurityType.COMMON),
    ("growth|グロース", Market.GROWTH, SecurityType.COMMON),
)
_JQUANTS_SECTIONS = {
    **dict.fromkeys(("101", "111"), "prime"),
    **dict.fromkeys(("102", "104", "105", "106", "107"), "jasdaq"),
    "109": "other",
    "112": "standard",
    "113": "growth",
}


def read_section(cell: str) -> tuple[Market, SecurityType]:
    """By its name, or by J-Quants' code for it."""
    name = folded(cell.removesuffix(".0"))
    name = _JQUANTS_SECTIONS.get(name.lstrip("0"), name)
    for pattern, market, kind in _SECTIONS:
        if re.search(pattern, name):
            return market, SecurityType.FOREIGN if "外国" in name or "foreign" in name else kind
    raise Refusal("“%(cell)s” is not one of the exchange's markets.", cell=shown(cell))


def read_size_group(cell: str) -> str:
    if "topix" not in folded(cell):
        raise Refusal("“%(cell)s” is not one of TOPIX's size groups.", cell=shown(cell))
    return cell


SECTION = Column("section", message("Market"), Form.TEXT, required=True, reader=read_section)
SIZE_GROUP = Column("size_group", message("TOPIX size group"), Form.TEXT, reader=read_size_group)


def listed_security(row: Row) -> Row:
    """A five-digit code is a class share, whatever its section says. Only members of TOPIX have a size group."""
    market, kind = row.values["section"]
    if is_class_share(row.values["code"]) and kind == SecurityType.COMMON:
        kind = SecurityType.PREFERRED
    topix = row.values["size_group"] is not None if "size_group" in row.values else None
    return row_of(Kind.SECURITIES, row, market=market, type=row.values.get("product") or kind, topix=topix)
