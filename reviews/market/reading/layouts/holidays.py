"""The Cabinet Office's list of national holidays."""

from calculation.messages import message
from reviews.market.reading.layouts.layout import Layout, part_of
from reviews.market.reading.schema import DATE, NAME, Kind

HOLIDAYS = Layout(
    message("The Cabinet Office's national holidays"),
    Kind.CLOSURES,
    (DATE.headed("国民の祝日・休日月日|国民の祝日月日"), NAME.headed("国民の祝日・休日名称|国民の祝日名称")),
    "date",
    lambda rows, _inquiry: [part_of(Kind.CLOSURES, rows, kind="closure")],
)
