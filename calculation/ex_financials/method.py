"""Ex-Financials's method, as the public reads it."""

from datetime import date

from calculation import common_clauses as common
from calculation.messages import message
from calculation.method import Chapter, Clause, Method
from calculation.parameters import Basis

DESCRIPTION = message(
    "The broad Japanese market without its financial companies: TOPIX less banks, brokers, insurers, other lenders, "
    "and bank and insurance holding companies. It is weighted by free-float market value."
)

_MEMBERS = (
    Clause(
        "I",
        message("Eligible stocks"),
        message(
            "The index holds every member of TOPIX that is outside the financial sectors and is not a bank or "
            "insurance holding company. It has no periodic review."
        ),
        bases=(Basis.CHECKED,),
        numbers=("financial_sectors",),
    ),
    Clause(
        "II.3",
        message("Joining and leaving"),
        message(
            "A stock joins or leaves on the day that it joins or leaves TOPIX, changes sector, or is delisted. If its "
            "new parent joins, it stays at its last price until the parent lists. A designated stock leaves a set "
            "number of business days after its designation. A change of holding-company status acts at a month end."
        ),
        bases=(Basis.GUIDEBOOK, Basis.CHECKED),
        numbers=("designation_delay", "holding_company_delay"),
    ),
    Clause(
        "Introduction",
        message("Events that no rule covers"),
        common.UNCOVERED,
    ),
    common.NOTICE_PERIODS,
)
_LEVEL = (
    Clause(
        "II.1",
        message("Formula and base"),
        common.MARKET_VALUE_FORMULA,
        bases=(Basis.GUIDEBOOK, Basis.ASSUMED),
        numbers=("inception_date", "base_value", "level_places"),
    ),
    Clause(
        "",
        message("Index shares"),
        message(
            "A stock’s index shares are its listed shares times TOPIX’s free-float weight, liquidity factor, cap "
            "ratio and transition factor. They are not rounded."
        ),
        bases=(Basis.ASSUMED,),
    ),
    common.TRANSITION,
    Clause(
        "II.2",
        message("Return series"),
        common.MARKET_VALUE_RETURNS,
        bases=(Basis.ASSUMED,),
        numbers=("true_up_after_announcement",),
    ),
    Clause(
        "III.1",
        message("Values during the day"),
        message(
            "The level is calculated at fixed intervals through both sessions, from each stock’s latest trade or quote."
        ),
        numbers=("intraday_interval", "morning_open", "morning_close", "afternoon_open", "afternoon_close"),
    ),
)

METHOD = Method(date(2023, 2, 13), (Chapter(message("Constituents"), _MEMBERS), Chapter(common.LEVEL, _LEVEL)))
