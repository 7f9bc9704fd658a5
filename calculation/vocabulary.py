"""The names of industries and sectors, as the two publishers spell them."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple, Self
from unicodedata import normalize

from calculation.messages import Message, message


class Term(NamedTuple):
    label: Message
    japanese: str


def _by_english_name(*terms: Term) -> dict[str, Term]:
    return {term.label.text: term for term in terms}


# An industry and a sector since October 2026. The English name is ours.
_INFORMATION = Term(message("Information and Communications"), "情報通信")

NIKKEI_INDUSTRIES = _by_english_name(
    Term(message("Fishery"), "水産"),
    Term(message("Mining"), "鉱業"),
    Term(message("Construction"), "建設"),
    Term(message("Foods"), "食品"),
    Term(message("Textiles & Apparel"), "繊維"),
    Term(message("Pulp & Paper"), "パルプ・紙"),
    Term(message("Chemicals"), "化学"),
    Term(message("Pharmaceuticals"), "医薬品"),
    Term(message("Petroleum"), "石油"),
    Term(message("Rubber"), "ゴム"),
    Term(message("Glass & Ceramics"), "窯業"),
    Term(message("Steel"), "鉄鋼"),
    Term(message("Nonferrous Metals"), "非鉄・金属"),
    Term(message("Machinery"), "機械"),
    Term(message("Electric Machinery"), "電気機器"),
    Term(message("Shipbuilding"), "造船"),
    Term(message("Automobiles & Auto parts"), "自動車"),
    Term(message("Transportation Equipment"), "輸送用機器"),
    Term(message("Precision Instruments"), "精密機器"),
    Term(message("Other Manufacturing"), "その他製造"),
    Term(message("Trading Companies"), "商社"),
    Term(message("Retail"), "小売業"),
    Term(message("Banking"), "銀行"),
    Term(message("Securities"), "証券"),
    Term(message("Insurance"), "保険"),
    Term(message("Other Financial Services"), "その他金融"),
    Term(message("Real Estate"), "不動産"),
    Term(message("Railway & Bus"), "鉄道・バス"),
    Term(message("Land Transport"), "陸運"),
    Term(message("Marine Transport"), "海運"),
    Term(message("Air Transport"), "空運"),
    Term(message("Warehousing"), "倉庫"),
    Term(message("Communications"), "通信"),
    Term(message("Electric Power"), "電力"),
    Term(message("Gas"), "ガス"),
    Term(message("Services"), "サービス"),
    _INFORMATION,
)

# The guidebook's six, and the seventh of October 2026. An edition may name others.
NIKKEI_SECTORS = _by_english_name(
    Term(message("Technology"), "技術"),
    Term(message("Financials"), "金融"),
    Term(message("Consumer Goods"), "消費"),
    Term(message("Materials"), "素材"),
    Term(message("Capital Goods/Others"), "資本財・その他"),
    Term(message("Transportation and Utilities"), "運輸・公共"),
    _INFORMATION,
)

TSE_SECTORS = {
    "0050": Term(message("Fishery, Agriculture and Forestry"), "水産・農林業"),
    "1050": Term(message("Mining"), "鉱業"),
    "2050": Term(message("Construction"), "建設業"),
    "3050": Term(message("Foods"), "食料品"),
    "3100": Term(message("Textiles and Apparels"), "繊維製品"),
    "3150": Term(message("Pulp and Paper"), "パルプ・紙"),
    "3200": Term(message("Chemicals"), "化学"),
    "3250": Term(message("Pharmaceutical"), "医薬品"),
    "3300": Term(message("Oil and Coal Products"), "石油・石炭製品"),
    "3350": Term(message("Rubber Products"), "ゴム製品"),
    "3400": Term(message("Glass and Ceramics Products"), "ガラス・土石製品"),
    "3450": Term(message("Iron and Steel"), "鉄鋼"),
    "3500": Term(message("Nonferrous Metals"), "非鉄金属"),
    "3550": Term(message("Metal Products"), "金属製品"),
    "3600": Term(message("Machinery"), "機械"),
    "3650": Term(message("Electric Appliances"), "電気機器"),
    "3700": Term(message("Transportation Equipment"), "輸送用機器"),
    "3750": Term(message("Precision Instruments"), "精密機器"),
    "3800": Term(message("Other Products"), "その他製品"),
    "4050": Term(message("Electric Power and Gas"), "電気・ガス業"),
    "5050": Term(message("Land Transportation"), "陸運業"),
    "5100": Term(message("Marine Transportation"), "海運業"),
    "5150": Term(message("Air Transportation"), "空運業"),
    "5200": Term(message("Warehousing and Harbor Transportation Service"), "倉庫・運輸関連業"),
    "5250": Term(message("Information & Communication"), "情報・通信業"),
    "6050": Term(message("Wholesale Trade"), "卸売業"),
    "6100": Term(message("Retail Trade"), "小売業"),
    "7050": Term(message("Banks"), "銀行業"),
    "7100": Term(message("Securities and Commodities Futures"), "証券、商品先物取引業"),
    "7150": Term(message("Insurance"), "保険業"),
    "7200": Term(message("Other Financing Business"), "その他金融業"),
    "8050": Term(message("Real Estate"), "不動産業"),
    "9050": Term(message("Services"), "サービス業"),
}


class Names:
    """Industries and sectors by any of their spellings, so that two languages or a slip never make two of one."""

    def __init__(self, spellings: Iterable[tuple[str, str]]) -> None:
        """Each spelling comes with its English name. Of two that read alike, the later wins."""
        self._english = {_folded(spelling): english for spelling, english in spellings}

    @classmethod
    def of_nikkei(cls, own: Iterable[str], japanese: Mapping[str, str]) -> Self:
        """Nikkei's names and the office's `own`, some of which have a name in `japanese` too.

        English names with the same Japanese name are one thing, which goes by Nikkei's name if it has one.
        """
        nikkei = {name: term.japanese for name, term in (NIKKEI_INDUSTRIES | NIKKEI_SECTORS).items()}
        pairs = [*sorted(japanese.items()), *nikkei.items()]
        english = {spelling: name for name, spelling in pairs}
        paired = [(spelling, english[pair[1]]) for pair in pairs for spelling in pair]
        return cls([*((name, name) for name in own), *paired])

    def english(self, name: str) -> str:
        """An unknown name stays as it is written."""
        return self._english.get(_folded(name), name)


@lru_cache(maxsize=1024)
def _folded(name: str) -> str:
    return "".join(filter(str.isalnum, normalize("NFKC", name).casefold().replace("&", "and"))) or name
