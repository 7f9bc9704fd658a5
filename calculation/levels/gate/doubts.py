"""The causes of a hold, and the way forward from each."""

import hashlib
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from calculation.messages import Message, message


class Check(StrEnum):
    """What the gate looks at. A value starts the keys of stored holds, so it can never change."""

    MISSING_DATA = "missing-data"
    NO_PRICES = "no-prices"
    FEW_TRADES = "few-trades"
    MARKET_OPEN = "market-open"
    INCOMPLETE = "incomplete"
    IMPLAUSIBLE_PRICE = "move"
    STOCK_MOVE = "stock-move"
    ACTION_NOT_PRICED = "action-not-priced"
    INDEX_MOVE = "index-move"
    OVERNIGHT_MOVE = "overnight-move"
    QUANTITY = "quantity"
    DIVIDEND = "dividend"
    RESTATED = "restated"
    BASE_VALUE = "base-value"
    UNPUBLISHED = "unpublished"
    COUNT = "count"
    UNANNOUNCED = "unannounced"
    TAKE_OVER = "take-over"
    SIGN_OFF = "sign-off"

    @classmethod
    def of(cls, key: str) -> "Check":
        return cls(key.partition(":")[0])

    @property
    def heading(self) -> Message:
        return _WORDS[self][0]

    @property
    def way_forward(self) -> Message:
        return _WORDS[self][1]

    @property
    def needs_approver(self) -> bool:
        """Whether a release would let the index hold something other than what was announced."""
        return self in {Check.UNPUBLISHED, Check.COUNT, Check.UNANNOUNCED, Check.TAKE_OVER}

    @property
    def changes_the_past(self) -> bool:
        """Whether it contradicts the close that the next open would carry on from."""
        return self in {Check.RESTATED, Check.UNANNOUNCED, Check.TAKE_OVER}

    def key(self, *seen: object) -> str:
        """A key that changes whenever what staff would see does."""
        return f"{self}:{hashlib.sha256(' '.join(map(str, seen)).encode()).hexdigest()[:24]}"


@dataclass(frozen=True)
class Doubt:
    """One cause of a hold. `key` changes with the cause, so that a release covers only what staff saw.

    A `fatal` one leaves nothing to calculate: only better data can lift it. `codes` are the stocks behind it.
    """

    date: date
    key: str
    cause: Message
    fatal: bool = False
    codes: tuple[str, ...] = ()

    @property
    def check(self) -> Check:
        return Check.of(self.key)


_INCOMPLETE = (
    message("Incomplete prices"),
    message("Import the remaining prices. If you release the close, these stocks count at their base prices."),
)
_CORRECT_THE_PRICE = message(
    "Correct the price or enter the missing corporate action. If the price is right, release the close or import "
    "the publisher’s level for the day."
)
_NOT_AS_ANNOUNCED = message("Not as announced")
_WORDS = {
    Check.MISSING_DATA: (message("Missing data"), message("Import what is missing. This hold cannot be released.")),
    Check.NO_PRICES: (
        message("No prices"),
        message(
            "Import the prices or enter a closure. If you release the close, every stock counts at its base price."
        ),
    ),
    Check.FEW_TRADES: _INCOMPLETE,
    Check.INCOMPLETE: _INCOMPLETE,
    Check.MARKET_OPEN: (
        message("Market open"),
        message("Import the final prices, or release the close once the market has closed."),
    ),
    Check.IMPLAUSIBLE_PRICE: (
        message("Implausible price"),
        message("Correct the price or enter the missing corporate action. If the price is right, release the close."),
    ),
    Check.STOCK_MOVE: (message("One stock moves the index"), _CORRECT_THE_PRICE),
    Check.INDEX_MOVE: (message("The index jumps"), _CORRECT_THE_PRICE),
    Check.ACTION_NOT_PRICED: (
        message("Corporate action not in the price"),
        message("Correct or cancel the corporate action. If it is right, release the close."),
    ),
    Check.OVERNIGHT_MOVE: (
        message("The level moves at unchanged prices"),
        message("Look at the rule editions that start on this day. If the step is meant, release the close."),
    ),
    Check.QUANTITY: (
        message("Quantity jumps"),
        message("Correct the shares or enter the missing corporate action. If they are right, release the close."),
    ),
    Check.DIVIDEND: (message("Large dividend"), message("Correct the dividend. If it is right, release the close.")),
    Check.RESTATED: (
        message("Past data changed"),
        message("Revert the import that changed it. If the new data is right, release the close and tell readers."),
    ),
    Check.BASE_VALUE: (
        message("No starting level"),
        message("Import the divisor or level. If you release the close, the index starts at its base value."),
    ),
    Check.UNPUBLISHED: (
        _NOT_AS_ANNOUNCED,
        message("Give the proposal a new date and publish it, or have an approver release the close without it."),
    ),
    Check.COUNT: (
        _NOT_AS_ANNOUNCED,
        message(
            "Correct the starting state, or publish a correction for the days to come. "
            "Only an approver can release this close as it is."
        ),
    ),
    Check.UNANNOUNCED: (
        _NOT_AS_ANNOUNCED,
        message("Correct the data or publish a notice that agrees with it, or have an approver release the close."),
    ),
    Check.TAKE_OVER: (
        message("Starting state changed"),
        message("Correct it or revert the import. If the change is right, have an approver release the close."),
    ),
    Check.SIGN_OFF: (message("Sign-off"), message("Look the figures over, and release the close.")),
}
