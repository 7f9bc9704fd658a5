"""The Bank Top 10's method, as the public reads it."""

from datetime import date

from calculation import common_clauses as common
from calculation.messages import message
from calculation.method import Chapter, Clause, Method
from calculation.parameters import Basis

DESCRIPTION = message(
    "The largest banks on Tokyo’s Prime Market, weighted by market capitalisation. Each review caps the weights, so "
    "that no one bank dominates."
)

_REVIEW = (
    Clause(
        "3(1)",
        message("The number of stocks"),
        message(
            "The index holds a fixed number of banks. It may run short between reviews, and each review restores the "
            "count."
        ),
        numbers=("size",),
    ),
    Clause(
        "3(2)",
        message("Eligible stocks"),
        message(
            "Common stocks of the Prime Market in the Nikkei industry Banking are eligible once they have been listed "
            "long enough, unless they are on alert or to be delisted. A new holding company counts its predecessor’s "
            "time. A constituent that leaves the market or the industry stays until the next review, unless the index "
            "office removes it."
        ),
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
        numbers=("seasoning_months",),
    ),
    Clause(
        "3(3)",
        message("Selection by market capitalisation"),
        message(
            "Eligible stocks are ranked by market capitalisation on the base date, and mean daily trading value "
            "breaks a tie. Constituents within the buffer keep their places, and the largest non-constituents take "
            "the rest. The base date and the effective date are each the last business day of a month."
        ),
        numbers=("buffer_rank", "tie_break_months", "base_month", "review_interval", "review_lag", "review_notice"),
    ),
)
_BETWEEN_REVIEWS = (
    Clause(
        "3(4)",
        message("Removal between reviews"),
        message(
            "A stock that is on alert or to be delisted leaves a set number of business days after its designation, "
            "and a delisted one on its delisting date. Supervision alone removes no stock, but the index office may "
            "decide to remove one."
        ),
        numbers=("designation_delay", "supervision_notice"),
    ),
    Clause(
        "3(5)",
        message("Refilling the index"),
        message(
            "If a removal takes the count below the floor, the largest eligible non-constituents restore the full "
            "number on the same day. They are ranked at the end of the month before a day shortly ahead of the "
            "removal. Each enters with its share count, and no weight is capped again."
        ),
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
        numbers=("refill_below", "refill_lookback"),
    ),
    Clause(
        "3(5)i",
        message("Mergers and new parents"),
        message(
            "A Prime Market bank that absorbs a constituent normally takes its place, with its own share count. A new "
            "parent does so on its listing date, at the old weight factor times the transfer ratio."
        ),
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
    ),
    Clause(
        "3(5)ii",
        message("Company splits"),
        common.COMPANY_SPLIT,
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
    ),
    Clause(
        "5(3)",
        message("Events that no rule covers"),
        common.UNCOVERED,
    ),
    common.NOTICE_PERIODS,
)
_LEVEL = (
    Clause(
        "4(1)",
        message("Formula and base"),
        message(
            "The level is the sum of the prices times their weight factors, over the divisor. It is calculated at the "
            "close."
        ),
        numbers=("inception_date", "base_value", "level_places"),
    ),
    Clause(
        "4(3)",
        message("Prices used"),
        common.PRICE,
    ),
    Clause(
        "4(4)",
        message("Weight factors and the cap"),
        message(
            "A weight factor is the stock’s share count on the base date. Where a weight would exceed the cap, the "
            "factor is cut to whole shares that fit, and the excess is spread over the others. A split multiplies the "
            "factor on its ex-date."
        ),
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
        percentages=("weight_cap",),
    ),
    Clause(
        "4(5)",
        message("The divisor, and spin-offs"),
        message(
            "Whenever a change alters the sum overnight, the divisor moves in proportion, so that the level does not. "
            "A company that is spun off from a constituent is held from the ex-date through its listing date, at the "
            "parent’s factor times the ratio, and at a reference price until it trades."
        ),
        bases=(Basis.GUIDEBOOK, Basis.ASSUMED),
        numbers=("divisor_places", "spin_offs_held"),
    ),
    Clause(
        "4(6)",
        message("Errors in a level"),
        message(
            "A published level is never rewritten. Corrected data enters on the next day that is calculated, and a "
            "notice says what was wrong."
        ),
    ),
    Clause(
        "5(1)",
        message("Return series"),
        common.CHAINED_RETURNS,
        numbers=("true_up_after_fixing",),
        percentages=("withholding_rate",),
    ),
)

METHOD = Method(
    date(2026, 2, 2),
    (Chapter(common.REVIEW, _REVIEW), Chapter(common.BETWEEN_REVIEWS, _BETWEEN_REVIEWS), Chapter(common.LEVEL, _LEVEL)),
)
