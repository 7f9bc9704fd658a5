"""What the two TOPIX guidebooks share."""

from datetime import date

from calculation.messages import message
from calculation.parameters import Basis, Dated, Parameter

DESIGNATION_DELAY = Parameter(
    "designation_delay",
    message("Business days from a designation to the removal"),
    int,
    (Dated(date.min, 4, "TOPIX Banks High Dividend guidebook II.3(4)", Basis.CHECKED),),
    minimum=1,
    maximum=60,
)
