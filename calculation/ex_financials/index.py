from calculation.ex_financials.events import ExFinancialsEvents
from calculation.ex_financials.levels import ExFinancialsLevels
from calculation.ex_financials.method import DESCRIPTION, METHOD
from calculation.index import Index
from calculation.messages import message

EX_FINANCIALS = Index(
    slug="ex-financials",
    name=message("TOPIX Ex-Financials"),
    description=DESCRIPTION,
    method=METHOD,
    factor_name=message("Factor"),
    reviews=None,
    events=ExFinancialsEvents(),
    levels=ExFinancialsLevels(),
    has_factors=False,
)
