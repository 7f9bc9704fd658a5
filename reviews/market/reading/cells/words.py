"""Cells that name one of a few things, in English or Japanese."""

import re
from collections.abc import Mapping
from typing import Generic, TypeVar

from calculation.holdings import ChangeKind
from calculation.messages import Message, Refusal, message
from calculation.records import SecurityType
from calculation.registry import INDICES
from calculation.vocabulary import NIKKEI_INDUSTRIES, NIKKEI_SECTORS, TSE_SECTORS, Term
from reviews.market import terms
from reviews.market.reading.cells.text import folded, not_one_of, plain, read_text, shown

Value = TypeVar("Value")


class Words(Generic[Value]):
    """Each value with its label and its other spellings, which are separated by `|`."""

    def __init__(self, entries: Mapping[Value, tuple[Message, str]]) -> None:
        self.choices = tuple((str(value), label) for value, (label, _) in entries.items())
        self.spellings = {
            folded(spelling): value
            for value, (label, others) in entries.items()
            for spelling in (str(value), label.text, *others.split("|"))
            if spelling
        }

    def find(self, cell: str) -> Value | None:
        return self.spellings.get(folded(re.sub(r"\.0+$", "", plain(cell))))

    def __call__(self, cell: str) -> Value:
        value = self.find(cell)
        if value is None:
            raise not_one_of(cell, dict(self.choices))
        return value


def _spelt(labels: Mapping[Value, Message], **spellings: str) -> Words[Value]:
    return Words({value: (label, spellings[str(value)]) for value, label in labels.items()})


_NO = "n|false|f|0|いいえ|なし|無|対象外|非該当"
YES_OR_NO = Words({"yes": (message("Yes"), "y|true|t|1|はい|あり|有|対象|該当"), "no": (message("No"), _NO)})
MARKETS = _spelt(
    terms.MARKETS,
    prime="prime market|プライム|プライム市場|東証プライム|東証P|東証PR|東P|first section|市場第一部|東証一部|東証1部",
    standard="standard market|スタンダード|スタンダード市場|東証スタンダード|東証S|東証ST|東S",
    growth="growth market|グロース|グロース市場|東証グロース|東証G|東証GR|東G",
    other="その他",
    delisted="上場廃止",
)
SECURITY_TYPES = _spelt(
    terms.SECURITY_TYPES,
    common="普通株|普通株式",
    preferred="優先株|優先株式|種類株式",
    foreign="外国株|外国株式",
    etf="etn|ETF・ETN",
    reit="リート",
    other="その他",
)
HOLDING_COMPANIES = _spelt(terms.HOLDING_COMPANIES, bank="銀行|銀行持株会社", insurance="保険|保険持株会社", no=_NO)
DESIGNATIONS = _spelt(
    terms.DESIGNATIONS,
    supervision="securities under supervision|securities under supervision (confirmation)"
    "|securities under supervision (examination)|supervision (confirmation)|supervision (examination)"
    "|under supervision (confirmation)|under supervision (examination)"
    "|監理|監理銘柄|監理銘柄(確認中)|監理銘柄(審査中)|監理(確認中)|監理(審査中)|監理ポスト",
    alert="special alert|on special alert|securities on alert|securities on special alert"
    "|特別注意|特別注意銘柄|特設注意|特設注意市場銘柄",
    delisting="securities to be delisted|整理|整理銘柄|整理ポスト",
)
_REVERSE_SPLIT = (
    "reverse split|reverse stock split|reverse share split|share consolidation|stock consolidation"
    "|consolidation of shares|併合|株式併合|株式の併合"
)
ACTIONS = _spelt(
    terms.ACTIONS,
    split=f"stock split|share split|forward split|分割|株式分割|株式の分割|{_REVERSE_SPLIT}",
    rights="株主割当|株主割当増資",
    spin_off="スピンオフ",
    merger="share exchange|stock swap|合併|吸収合併|株式交換",
    share_transfer="株式移転|共同株式移転|単独株式移転",
    company_split="会社分割",
    delisting="上場廃止",
)
CHANGES = Words(
    {
        ChangeKind.ADD: (message("Addition"), "採用|追加"),
        ChangeKind.DELETE: (message("Deletion"), "除外|削除"),
        ChangeKind.FACTOR: (message("Factor change"), "係数変更"),
    }
)
CLOSURES = Words(
    {
        "closure": (message("Market closed"), "closed|holiday|休場|休業日"),
        "halt": (message("Trading halted"), "売買停止"),
    }
)
INDEX_NAMES = Words({slug: (index.name, "|".join(index.names_in_files)) for slug, index in INDICES.items()})


def _named(names: Mapping[str, Term]) -> Words[str]:
    return Words({key: (term.label, "|".join(_loosely(term))) for key, term in names.items()})


def _loosely(term: Term) -> list[str]:
    """People add or drop a closing 業 or a plural, and the word `and`."""
    japanese, english = term.japanese.removesuffix("業"), term.label.text.removesuffix("s")
    return [japanese, f"{japanese}業", english, f"{english}s", re.sub(r" (and|&) ", " ", term.label.text)]


INDUSTRY_NAMES = _named(NIKKEI_INDUSTRIES)
SECTOR_NAMES = _named(NIKKEI_SECTORS)
TSE_SECTOR_NAMES = _named(TSE_SECTORS)
_SHORT_TSE_SECTORS = {"証券": "7100", "証券業": "7100", "証券・商品先物": "7100", "倉庫・運輸": "5200", "食品": "3050"}
_NO_TSE_SECTOR = frozenset({"9999", "その他", "other", "others"})


def read_flag(cell: str) -> bool:
    return YES_OR_NO({"○": "yes", "〇": "yes", "×": "no"}.get(plain(cell), cell)) == "yes"


def is_reverse_split(cell: str) -> bool:
    return folded(cell) in map(folded, _REVERSE_SPLIT.split("|"))


def read_industry(cell: str) -> str:
    """An edition may name industries and sectors beyond the guidebook's, so an unknown one is kept as written."""
    return INDUSTRY_NAMES.find(cell) or read_text(cell)


def read_sector(cell: str) -> str:
    return SECTOR_NAMES.find(cell) or read_text(cell)


def read_tse_sector(cell: str) -> str | None:
    """Spreadsheets store sector 0050 as 50."""
    text = re.sub(r"\.0+$", "", plain(cell))
    sector = TSE_SECTOR_NAMES.find(text.zfill(4) if text.isdigit() else _SHORT_TSE_SECTORS.get(text, text))
    if sector is None and folded(text) not in _NO_TSE_SECTOR:
        raise Refusal("“%(cell)s” is not the code or the name of one of the 33 TSE sectors.", cell=shown(cell))
    return sector


def read_key(cell: str) -> str:
    """A word that programs compare, such as `dividend_yield`."""
    return re.sub(r"[ -]+", "_", plain(read_text(cell)).lower())


def read_share_class(cell: str) -> str:
    return "common" if SECURITY_TYPES.find(cell) == SecurityType.COMMON else read_key(cell)
