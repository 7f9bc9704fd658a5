"""Banks High Dividend's method, as the public reads it."""

from datetime import date

from calculation import common_clauses as common
from calculation.messages import message
from calculation.method import Chapter, Clause, Method
from calculation.parameters import Basis

DESCRIPTION = message(
    "The banks in TOPIX that pay the most: a few chosen by the total of their dividends, and the rest by dividend "
    "yield. They are weighted by free-float market value, with a cap."
)

_REVIEW = (
    Clause(
        "II.3(1)a",
        message("Dates of a review"),
        message(
            "The base date and the effective date are each the last business day of a month. The result is published "
            "exactly the stated number of business days before it takes effect."
        ),
        numbers=("base_month", "review_interval", "review_lag", "review_notice"),
    ),
    Clause(
        "II.3(1)b",
        message("The two criteria"),
        message(
            "Stocks are chosen first by total dividends, and then by dividend yield. A new holding company counts its "
            "predecessor’s dividends. The index office may restate a total for a recorded reason, such as a change of "
            "accounting period."
        ),
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
    ),
    Clause(
        "II.3(1)b(a)",
        message("Eligible stocks"),
        message(
            "The members of TOPIX Banks on the base date are eligible, unless they are on alert or to be delisted. "
            "The index office may also exclude a stock that is designated after that date."
        ),
        numbers=("excludes_topix_leavers",),
    ),
    Clause(
        "II.3(1)b(b)",
        message("Selection by total dividends"),
        message(
            "The total covers dividends on common shares with a record date in the dividend year, as announced by the "
            "base date. A stock that was chosen this way last time stays while it is within the buffer, and the "
            "largest payers take the other places. A tie goes to the larger company."
        ),
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
        numbers=("total_places", "total_buffer", "dividend_year_end"),
    ),
    Clause(
        "II.3(1)b(c)",
        message("Selection by dividend yield"),
        message(
            "The other stocks that are large enough are ranked by total dividends over listed market capitalisation. "
            "Constituents within the buffer come first, and the highest yields take the other places."
        ),
        numbers=("yield_places", "yield_buffer", "size_floor"),
    ),
)
_BETWEEN_REVIEWS = (
    Clause(
        "II.3(2)",
        message("Removal between reviews"),
        message(
            "A constituent leaves when it is put on alert, is designated to be delisted, is delisted, or leaves TOPIX "
            "or the sector Banks."
        ),
    ),
    Clause(
        "II.3(3)",
        message("Addition between reviews"),
        message(
            "A constituent’s new parent joins, and inherits its cap factor. A company that absorbs a constituent, or "
            "is spun off from one into TOPIX Banks, joins uncapped. Any other vacancy stays until the next review."
        ),
        bases=(Basis.GUIDEBOOK, Basis.ASSUMED),
    ),
    Clause(
        "II.3(4)",
        message("When a change takes effect"),
        message(
            "A designated stock leaves a set number of business days after its designation. A new company joins on "
            "its listing date, and the one that it replaces stays until then. Any other change takes effect on the "
            "day of its event, or on the next business day."
        ),
        numbers=("designation_delay",),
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
        "I",
        message("Formula and base"),
        common.MARKET_VALUE_FORMULA,
        bases=(Basis.GUIDEBOOK, Basis.ASSUMED),
        numbers=("inception_date", "base_value", "level_places"),
    ),
    Clause(
        "II.1",
        message("Index shares and the cap"),
        message(
            "A stock’s index shares are its free-float shares in TOPIX times a cap factor. Each review sets the "
            "factors so that no weight on the base date exceeds the cap. They hold until the next review, however "
            "prices move."
        ),
        bases=(Basis.GUIDEBOOK, Basis.ASSUMED),
        numbers=("cap_factor_places",),
        percentages=("weight_cap",),
    ),
    common.TRANSITION,
    Clause(
        "II.2",
        message("Return series"),
        common.MARKET_VALUE_RETURNS,
        bases=(Basis.ASSUMED,),
        numbers=("true_up_after_announcement",),
    ),
)

METHOD = Method(
    date(2026, 10, 1),
    (Chapter(common.REVIEW, _REVIEW), Chapter(common.BETWEEN_REVIEWS, _BETWEEN_REVIEWS), Chapter(common.LEVEL, _LEVEL)),
)
