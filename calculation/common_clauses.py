"""The parts of a method that several indices share."""

from calculation.messages import message
from calculation.method import Clause
from calculation.parameters import Basis

REVIEW = message("Periodic review")
BETWEEN_REVIEWS = message("Between reviews")
LEVEL = message("Calculating the level")
PRICE = message(
    "A stock counts at its quote, else at its last trade, else at its base price. The base price is the previous "
    "day’s price, adjusted for a split, a rights issue or a spin-off, but not for a dividend."
)
CHAINED_RETURNS = message(
    "Estimated dividends are reinvested on the ex-date, and the difference from the actual amount follows once that "
    "is fixed. Each day builds on the rounded values of the day before. The net total return first takes tax off the "
    "dividends."
)
MARKET_VALUE_RETURNS = message(
    "The total return has a base market value of its own, which estimated dividends reduce on the ex-date. The "
    "difference from the actual amount follows at a month end, once that is announced."
)
UNCOVERED = message(
    "Where no rule covers an event, the index office decides the changes and their date, and announces them in a "
    "notice."
)

NOTICE_PERIODS = Clause(
    "",
    message("Notice of changes"),
    message(
        "Every addition, deletion and decided change of factor is announced before it takes effect. The notice "
        "period counts the business days from publication to the eve of the effective date. A shorter one needs a "
        "recorded exception."
    ),
    bases=(Basis.HOUSE,),
    numbers=("designation_notice", "other_notice"),
)
TRANSITION = Clause(
    "",
    message("TOPIX’s transition"),
    message(
        "A stock that JPX is phasing out of TOPIX loses its weight in steps, at month ends, and leaves with the "
        "last. One that passes JPX’s re-evaluation stops on the way. The steps follow press reports."
    ),
    bases=(Basis.ASSUMED,),
    numbers=(
        "transition_first_date",
        "transition_first_factor",
        "transition_step",
        "transition_months",
        "transition_stop_factor",
    ),
)
COMPANY_SPLIT = message(
    "Nothing changes if the constituent keeps the main business. Otherwise the Prime Market company that takes it "
    "over replaces the constituent, as a new parent would."
)
MARKET_VALUE_FORMULA = message(
    "The level is the constituents’ market value over the base market value, times the base value. Before the open, "
    "the base market value is adjusted for every change of index shares, so that only prices move the level."
)
