"""A change's reason as the public reads it: the rule and the sector, without the ranks and counts behind them."""

from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.holdings import Change, ChangeKind
from calculation.messages import Message, message

# The places in a sentence that hold a result of the office's own ranking.
_RANKS_AND_COUNTS = {"rank", "count", "appropriate", "gap", "lead"}
# A ratio typed as 0.333333 means one for three.
_MOST_SHARES_IN_A_RATIO = 1000

_BY_KEY = {
    "high_liquidity": message("High market liquidity."),
    "low_liquidity": message("Low market liquidity."),
    "decision": message("Chosen by the index office."),
    "named": message("Chosen by the index office."),
    "market_cap": message("Selected by market capitalisation."),
    "refill": message("Selected by market capitalisation, to refill the index."),
    "total_dividends": message("Selected by total dividends."),
    "dividend_yield": message("Selected by dividend yield."),
    "correction": message("Corrects an earlier change, because the facts behind it have since been corrected."),
    "rank": message("No longer ranks high enough to be selected."),
}


def public_explanation(change: Change) -> Message:
    """The rule's own sentence is given only if it holds no rank or count, so that a new rule cannot leak one."""
    reason = change.reason
    if sentence := _BY_KEY.get(reason.key) or _by_sector(change) or _split(change):
        return sentence
    if shows_ranks(reason.explanation):
        return message("By the guidebook’s rules of selection.")
    return reason.explanation


def shows_ranks(sentence: Message) -> bool:
    return any(
        place in _RANKS_AND_COUNTS or (isinstance(value, Message) and shows_ranks(value))
        for place, value in sentence.values.items()
    )


def _by_sector(change: Change) -> Message | None:
    key, sector = change.reason.key, change.sector
    if sector is None:
        return None
    if key == "same_sector":
        return message("The most liquid non-constituent in %(sector)s, the deleted stock’s sector.", sector=sector)
    if key == "same_sector_swap":
        return message("A swap within %(sector)s, in favour of the more liquid stock.", sector=sector)
    if key not in {"sector_balance", "sector_swap"}:
        return None
    if change.kind == ChangeKind.ADD:
        return message("Sector balance: %(sector)s is under-represented.", sector=sector)
    return message("Sector balance: %(sector)s is over-represented.", sector=sector)


def split_explanation(ratio: Decimal, ex_date: date) -> Message:
    shares = Fraction(ratio).limit_denominator(_MOST_SHARES_IN_A_RATIO)
    terms = {"after": shares.numerator, "before": shares.denominator, "day": ex_date}
    if shares < 1:
        return message("A %(after)s-for-%(before)s reverse split, with ex-date %(day)s.", **terms)
    return message("A %(after)s-for-%(before)s split, with ex-date %(day)s.", **terms)


def _split(change: Change) -> Message | None:
    """Release 1.0 stored a split's reason with its ratio as a decimal."""
    values = change.reason.explanation.values
    if change.reason.key != "split" or not {"ratio", "day"} <= values.keys():
        return None
    return split_explanation(Decimal(str(values["ratio"])), date.fromisoformat(str(values["day"])))
