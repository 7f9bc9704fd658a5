"""The Nikkei 225's method, as the public reads it."""

from datetime import date

from calculation import common_clauses as common
from calculation.messages import message
from calculation.method import Chapter, Clause, Method
from calculation.parameters import Basis

DESCRIPTION = message(
    "A price-weighted average of the most liquid stocks on Tokyo’s Prime Market, chosen so that the sectors stay in "
    "balance. A stock’s weight follows its adjusted price, not the size of the company."
)

_REVIEW = (
    Clause(
        "2(1)",
        message("Eligible stocks"),
        message(
            "The index holds a fixed number of common stocks that are listed on the Prime Market. A stock that is on "
            "alert or to be delisted cannot join."
        ),
        numbers=("size",),
    ),
    Clause(
        "2(2)",
        message("Dates of a review"),
        message(
            "A review reads the market as it stood on the base date, the last business day of its month. Its changes "
            "take effect on the first business day of a later month, under the rules in force on that day."
        ),
        numbers=("base_month", "review_interval", "review_lag", "review_notice"),
    ),
    Clause(
        "2(2)①",
        message("Measuring liquidity"),
        message(
            "Stocks are ranked twice over the window that ends on the base date: by trading value, largest first, and "
            "by the daily mean of high ÷ low ÷ trading value, smallest first. The sum of the two ranks gives the "
            "order, and trading value breaks a tie. Nikkei publishes no formula for combining them, so this method is "
            "the office’s."
        ),
        bases=(Basis.HOUSE, Basis.CHECKED),
        numbers=("window_years", "liquidity_reading"),
    ),
    Clause(
        "2(2)②",
        message("Changes for liquidity"),
        message(
            "The best-ranked stocks form the high liquidity group. A constituent outside the group is deleted, worst "
            "first. A non-constituent at or above the rank that earns an addition is added, best first."
        ),
        bases=(Basis.HOUSE, Basis.CHECKED),
        numbers=("group_size", "top_rank"),
    ),
    Clause(
        "2(2)③",
        message("Changes for sector balance"),
        message(
            "Each sector has an appropriate number of constituents, which is a share of its stocks in the group. To "
            "even out additions and deletions, the sector furthest below its number gains its most liquid "
            "non-constituent, or the one furthest above loses its least liquid constituent. Places that remain may go "
            "to swaps between such sectors and, if the edition provides for it, within one."
        ),
        bases=(Basis.HOUSE, Basis.CHECKED),
        numbers=("swap_gap", "same_sector_swap", "same_sector_lead", "sector_map", "provisional_sectors"),
        percentages=("sector_share",),
    ),
    Clause(
        "2(2)④",
        message("The final decision"),
        message(
            "The stocks that the rules select are candidates. The index office hears its committee, and may drop or "
            "replace a candidate, or exclude a stock, for a recorded reason. The number of constituents and the limit "
            "on changes still hold."
        ),
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
    ),
    Clause(
        "2(4)①",
        message("The limit on changes"),
        message(
            "A review replaces only a limited number of stocks. A change that a restructuring causes does not count "
            "towards the limit, and a review may move to meet a delisting or a new listing near its date."
        ),
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
        numbers=("change_limit", "alignment_days"),
        covers=("2(4)①ii",),
    ),
)
_BETWEEN_REVIEWS = (
    Clause(
        "2(3)①",
        message("Removal between reviews"),
        message(
            "A constituent leaves when it is put on alert, is designated to be delisted, is delisted, or moves off "
            "the Prime Market. Supervision alone removes no stock, but the index office may decide to remove one."
        ),
        covers=("2(3)",),
    ),
    Clause(
        "2(3)②",
        message("The replacement"),
        message(
            "The place goes to the most liquid non-constituent of the same sector in the high liquidity group, as "
            "ranked on the latest base date. It must still be eligible."
        ),
        bases=(Basis.CHECKED,),
    ),
    Clause(
        "2(3)③",
        message("Replacement by the review’s procedure"),
        message(
            "A vacancy shortly before a review may be filled with that review. When several fall close together, the "
            "replacements may be chosen as in a review, by liquidity and sector balance."
        ),
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
        covers=("2(3)③i", "2(3)③ii"),
    ),
    Clause(
        "2(3)④",
        message("Mergers and new parents"),
        message(
            "A Prime Market company that absorbs a constituent, or becomes its new parent, normally takes its place. "
            "A new parent’s price adjustment factor is the old one times the transfer ratio."
        ),
        bases=(Basis.CHECKED,),
    ),
    Clause(
        "2(3)④ii",
        message("Company splits"),
        common.COMPANY_SPLIT,
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
    ),
    Clause(
        "2(3)⑤",
        message("When a change takes effect"),
        message(
            "A designated stock leaves a set number of business days after its designation. Any other leaves on the "
            "day of the event, or stays at its last price until its new parent lists. A date that was announced for a "
            "stock under supervision stands, even if a designation follows."
        ),
        numbers=("designation_delay", "supervision_notice"),
    ),
    Clause(
        "2(4)③",
        message("Vacancies"),
        message(
            "A deletion and its replacement share a day. Where that cannot be, the index runs short until the vacancy "
            "is filled."
        ),
    ),
    Clause(
        "4(2)",
        message("Spin-offs, and events that no rule covers"),
        message(
            "Where no rule covers an event, the index office decides the changes and their date. If the edition "
            "provides for it, a company that is spun off from a constituent is held from the ex-date through its "
            "listing date, at a reference price until it trades."
        ),
        bases=(Basis.GUIDEBOOK, Basis.CHECKED),
        numbers=("spin_offs_held",),
    ),
    common.NOTICE_PERIODS,
)
_LEVEL = (
    Clause(
        "3(1)",
        message("Prices used"),
        common.PRICE,
        bases=(Basis.CHECKED,),
    ),
    Clause(
        "3(2)①",
        message("A new stock’s price adjustment factor"),
        message(
            "A stock enters with the largest factor, in tenths from 0.1 to 1, that keeps its price within a set share "
            "of the constituents’ adjusted prices on the base date. A thinly traded stock may be phased in at half of "
            "that, and reach it at the next review. A sharp move in the price before entry can change the factor."
        ),
        bases=(Basis.CHECKED,),
        numbers=("factor_notice",),
        percentages=("entry_weight",),
    ),
    Clause(
        "3(2)②",
        message("Splits and reverse splits"),
        message(
            "On the ex-date of a large-scale split or reverse split, the factor is multiplied by the ratio and "
            "rounded down to a tenth, but not below 0.1. A smaller one moves only the divisor."
        ),
        bases=(Basis.GUIDEBOOK, Basis.HOUSE),
        numbers=("large_split",),
    ),
    Clause(
        "3(3)",
        message("The weight cap"),
        message(
            "If a stock’s weight on a base date exceeds the threshold, its capping ratio falls by tenths until its "
            "capped factor falls. Once its weight is below the lower bound, the ratio rises in the same way, and ends "
            "at 1. A change may be spread over several dates."
        ),
        bases=(Basis.CHECKED,),
        percentages=("cap_threshold", "release_threshold"),
    ),
    Clause(
        "3(4)",
        message("The level and the divisor"),
        message(
            "The level is the sum of the prices times their capped factors, over the divisor. Whenever a change or a "
            "corporate action alters that sum overnight, the divisor moves in proportion, so that the level does not."
        ),
        bases=(Basis.CHECKED,),
        numbers=("level_places", "divisor_places"),
    ),
    Clause(
        "3(5)",
        message("Values during the day"),
        message(
            "The level is calculated at fixed intervals through both sessions, from each stock’s latest trade or quote."
        ),
        numbers=("intraday_interval", "morning_open", "morning_close", "afternoon_open", "afternoon_close"),
    ),
    Clause(
        "",
        message("Return series"),
        common.CHAINED_RETURNS,
        bases=(Basis.CHECKED,),
        numbers=("true_up_after_fixing",),
        percentages=("withholding_rate",),
    ),
)

METHOD = Method(
    date(2024, 11, 5),
    (Chapter(common.REVIEW, _REVIEW), Chapter(common.BETWEEN_REVIEWS, _BETWEEN_REVIEWS), Chapter(common.LEVEL, _LEVEL)),
)
