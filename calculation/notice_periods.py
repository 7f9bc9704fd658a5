"""The notice periods that several indices share, in business days."""

from datetime import date

from calculation.messages import message
from calculation.parameters import Basis, Dated, Parameter

_SOURCE = "Office practice"

OTHER_NOTICE = Parameter(
    "other_notice",
    message("Notice for any other change (business days)"),
    int,
    (Dated(date.min, 1, _SOURCE, Basis.HOUSE),),
    minimum=1,
    maximum=60,
)
ADVISED_NOTICE = Parameter(
    "advised_notice",
    message("Notice under which such a change draws a warning (business days)"),
    int,
    (Dated(date.min, 5, _SOURCE, Basis.HOUSE),),
    minimum=1,
    maximum=60,
)
DESIGNATION_NOTICE = Parameter(
    "designation_notice",
    message("Notice for a removal after a designation (business days)"),
    int,
    (Dated(date.min, 1, _SOURCE, Basis.HOUSE),),
    minimum=1,
    maximum=60,
)
