"""The gate's thresholds. All are house rules, and a share is a fraction of one."""

from datetime import date, time
from decimal import Decimal
from typing import Any

from calculation.messages import Message, message
from calculation.parameters import Basis, Dated, Parameter

_SOURCE = "Office practice"


def _threshold(key: str, label: Message, value: str, least: str = "0", most: str = "1") -> Parameter[Decimal]:
    history = (Dated(date.min, Decimal(value), _SOURCE, Basis.HOUSE),)
    return Parameter(key, label, Decimal, history, minimum=Decimal(least), maximum=Decimal(most))


MISSING_WEIGHT = _threshold(
    "missing_weight", message("Weight of the constituents without a row, above which a close is held"), "0.001"
)
STOCK_MOVE_GAP = _threshold(
    "stock_move_gap", message("Gap from the constituents’ median move, above which a stock stands out"), "0.08"
)
MATERIAL_EFFECT = _threshold(
    "material_effect",
    message("Effect on the level of one stock or of changed past data, above which a close is held"),
    "0.005",
)
JOINT_EFFECT = _threshold(
    "joint_effect",
    message("Joint effect on the level of the stocks that stand out, above which a close is held"),
    "0.03",
)
# Above what a real market has done: the largest bank fell 18% on 2024-08-05.
INDEX_MOVE = _threshold("index_move", message("Move of the level in a day, above which a close is held"), "0.2")
OVERNIGHT_MOVE = _threshold(
    "overnight_move", message("Move of the level at unchanged prices, above which a close is held"), "0.0001"
)
QUANTITY_MULTIPLE = _threshold(
    "quantity_multiple",
    message("Multiple of a stock’s index shares, up or down, at which a close is held"),
    "2",
    least="1.01",
    most="1000",
)
WEIGHT_SHIFT = _threshold(
    "weight_shift", message("Change of weight through index shares, above which a close is held"), "0.01"
)
DIVIDEND_SHARE = _threshold(
    "dividend_share", message("Dividend as a share of the price, above which a close is held"), "0.2"
)
JOINT_DIVIDENDS = _threshold(
    "joint_dividends", message("A day’s dividends as a share of the index, above which a close is held"), "0.05"
)
SIGN_OFF = Parameter(
    "sign_off", message("Every close waits to be signed off"), bool, (Dated(date.min, False, _SOURCE, Basis.HOUSE),)
)
PRICES_DUE = Parameter(
    "prices_due",
    message("Time after which the day’s prices are late"),
    time,
    (Dated(date.min, time(17), _SOURCE, Basis.HOUSE),),
)

PARAMETERS: tuple[Parameter[Any], ...] = (
    MISSING_WEIGHT,
    STOCK_MOVE_GAP,
    MATERIAL_EFFECT,
    JOINT_EFFECT,
    INDEX_MOVE,
    OVERNIGHT_MOVE,
    QUANTITY_MULTIPLE,
    WEIGHT_SHIFT,
    DIVIDEND_SHARE,
    JOINT_DIVIDENDS,
    SIGN_OFF,
    PRICES_DUE,
)
