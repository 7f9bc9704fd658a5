from calculation.banks_high_dividend.events import BanksHighDividendEvents
from calculation.banks_high_dividend.levels import BanksHighDividendLevels
from calculation.banks_high_dividend.method import DESCRIPTION, METHOD
from calculation.banks_high_dividend.review import BanksHighDividendReview
from calculation.banks_high_dividend.review_parameters import TOTAL_PLACES, YIELD_PLACES
from calculation.index import Index
from calculation.messages import message

BANKS_HIGH_DIVIDEND = Index(
    slug="banks-high-dividend",
    name=message("TOPIX Banks High Dividend"),
    description=DESCRIPTION,
    method=METHOD,
    factor_name=message("Cap factor"),
    reviews=BanksHighDividendReview(),
    events=BanksHighDividendEvents(),
    levels=BanksHighDividendLevels(),
    names_in_files=("Bank High Dividend", "TOPIX銀行業高配当指数", "銀行業高配当"),
    allowed_counts=lambda edition: range(1, edition[TOTAL_PLACES] + edition[YIELD_PLACES] + 1),
)
