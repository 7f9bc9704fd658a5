from calculation.banks_high_dividend.events import BanksHighDividendEvents
from calculation.banks_high_dividend.levels import BanksHighDividendLevels
from calculation.banks_high_dividend.review import BanksHighDividendReview
from calculation.index import Index
from calculation.messages import message

BANKS_HIGH_DIVIDEND = Index(
    slug="banks-high-dividend",
    name=message("TOPIX Banks High Dividend"),
    factor_name=message("Cap factor"),
    reviews=BanksHighDividendReview(),
    events=BanksHighDividendEvents(),
    levels=BanksHighDividendLevels(),
    names_in_files=("Bank High Dividend", "TOPIX銀行業高配当指数", "銀行業高配当"),
)
