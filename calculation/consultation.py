"""The house rules for consulting the committee, in an index whose guidebook asks for it."""

from datetime import date

from calculation.messages import message
from calculation.parameters import Basis, Dated, Parameter

QUORUM = Parameter(
    "quorum",
    message("Quorum (members who must give an opinion)"),
    int,
    (Dated(date.min, 1, "Office practice", Basis.HOUSE),),
    minimum=1,
    maximum=50,
)
