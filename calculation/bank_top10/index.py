from calculation.bank_top10.events import BankTop10Events
from calculation.bank_top10.levels import BankTop10Levels
from calculation.bank_top10.method import DESCRIPTION, METHOD
from calculation.bank_top10.refill import REFILL_BELOW
from calculation.bank_top10.review import BankTop10Review
from calculation.bank_top10.review_parameters import SIZE
from calculation.index import Index
from calculation.messages import message

BANK_TOP10 = Index(
    slug="bank-top10",
    name=message("Nikkei Bank Stock Top 10"),
    description=DESCRIPTION,
    method=METHOD,
    factor_name=message("Weight factor"),
    reviews=BankTop10Review(),
    events=BankTop10Events(),
    levels=BankTop10Levels(),
    factors_follow_splits=True,
    names_in_files=("日経銀行株トップ10指数", "日経銀行株トップ10"),
    allowed_counts=lambda edition: range(min(edition[REFILL_BELOW], edition[SIZE]), edition[SIZE] + 1),
)
