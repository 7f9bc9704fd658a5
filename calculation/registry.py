"""The indices that the office runs. A new one is a folder and a line here."""

from calculation.bank_top10.index import BANK_TOP10
from calculation.banks_high_dividend.index import BANKS_HIGH_DIVIDEND
from calculation.ex_financials.index import EX_FINANCIALS
from calculation.index import Index
from calculation.messages import Refusal
from calculation.nikkei225.index import NIKKEI225

INDICES = {index.slug: index for index in (NIKKEI225, BANK_TOP10, BANKS_HIGH_DIVIDEND, EX_FINANCIALS)}
# The index whose editions lay out the schedule of TOPIX's transition.
TRANSITION_INDEX = EX_FINANCIALS


def index_named(slug: str) -> Index:
    if slug not in INDICES:
        raise Refusal("There is no index “%(slug)s”. Choose from: %(known)s.", slug=slug, known=", ".join(INDICES))
    return INDICES[slug]
