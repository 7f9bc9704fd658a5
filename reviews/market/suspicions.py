"""The kinds of warning that data can draw."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import reduce

from calculation.messages import Message, message


class Doubt(StrEnum):
    """In the order in which people should look at them."""

    WRONG_SCALE = "wrong_scale"
    IMPLAUSIBLE_SHARES = "implausible_shares"
    IMPLAUSIBLE_FACTOR = "implausible_factor"
    IMPLAUSIBLE_DIVIDEND = "implausible_dividend"
    IMPLAUSIBLE_TERMS = "implausible_terms"
    MISSING_SPLIT = "missing_split"
    SUGGESTED_SPLIT = "suggested_split"
    REPEATED_ACTION = "repeated_action"
    ADJUSTED_PRICES = "adjusted_prices"
    RESTATED_SHARES = "restated_shares"
    SPUN_OFF_SHARES = "spun_off_shares"
    IMPLAUSIBLE_MOVE = "implausible_move"
    REUSED_CODE = "reused_code"
    ABSENT = "absent"
    UNKNOWN_CODE = "unknown_code"
    MISSING_DAYS = "missing_days"
    CLOSED_DAY = "closed_day"
    FUTURE_DATE = "future_date"
    RESTATED_PRICES = "restated_prices"
    IMPLAUSIBLE_LEVEL = "implausible_level"
    TAKEOVER = "takeover"
    FILE = "file"

    @property
    def heading(self) -> Message:
        return _HEADINGS[self]


_HEADINGS = {
    Doubt.WRONG_SCALE: message("Prices in the wrong unit"),
    Doubt.IMPLAUSIBLE_SHARES: message("Implausible share counts"),
    Doubt.IMPLAUSIBLE_FACTOR: message("Implausible factors"),
    Doubt.IMPLAUSIBLE_DIVIDEND: message("Implausible dividends"),
    Doubt.IMPLAUSIBLE_TERMS: message("Corporate actions with implausible terms"),
    Doubt.MISSING_SPLIT: message("Likely splits with no action on file"),
    Doubt.SUGGESTED_SPLIT: message("Splits waiting for confirmation"),
    Doubt.REPEATED_ACTION: message("Actions that may be on file twice"),
    Doubt.ADJUSTED_PRICES: message("Prices that look adjusted for a split"),
    Doubt.RESTATED_SHARES: message("Share counts that look restated for a split"),
    Doubt.SPUN_OFF_SHARES: message("Spin-offs whose index shares do not follow from the parent’s"),
    Doubt.IMPLAUSIBLE_MOVE: message("Implausible price moves"),
    Doubt.REUSED_CODE: message("Codes in use after a delisting"),
    Doubt.ABSENT: message("Stocks absent from a complete list"),
    Doubt.UNKNOWN_CODE: message("Unknown codes"),
    Doubt.MISSING_DAYS: message("Business days missing from the prices"),
    Doubt.CLOSED_DAY: message("Prices on days without trading"),
    Doubt.FUTURE_DATE: message("Dates later than today"),
    Doubt.RESTATED_PRICES: message("Stored prices that were replaced"),
    Doubt.IMPLAUSIBLE_LEVEL: message("Implausible published levels"),
    Doubt.TAKEOVER: message("Warnings about a starting state"),
    Doubt.FILE: message("Warnings about a file"),
}


@dataclass(frozen=True)
class Suspicion:
    """A warning before it is stored. A span without an end is open on that side."""

    doubt: Doubt
    message: Message
    code: str | None = None
    first: date | None = None
    last: date | None = None


def joined(sentences: Iterable[Message], separator: str = " ") -> Message:
    """Several messages as one, each still translated."""
    template = f"%(head)s{separator}%(tail)s"
    return reduce(lambda head, tail: Message(template, {"head": head, "tail": tail}), sentences)
