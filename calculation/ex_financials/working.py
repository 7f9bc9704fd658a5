"""The working of a stock's move into or out of TOPIX Ex-Financials."""

from collections.abc import Iterator
from datetime import date

from calculation.events.working import departure_lines
from calculation.ex_financials.moves import Move
from calculation.messages import Message, message
from calculation.records import HoldingCompany
from calculation.situation import Situation
from calculation.working import inputs
from calculation.working.dates import acts_on, moved
from calculation.working.lines import Cited, Interpretation, Line

_MEMBERSHIP = Interpretation(
    message(
        "The index holds every stock of TOPIX that is outside the financial sectors and is no bank or insurance "
        "holding company. Its factor is always 1."
    )
)


def move_lines(situation: Situation, move: Move, day: date, sector: Message | None) -> Iterator[Line]:
    """The facts behind the move, the three tests of membership on its day, and how it comes to be dated `day`."""
    facts, code = situation.facts, move.code
    yield from map(Cited, move.refs)
    if profile := facts.profile(code, move.day):
        is_holding_company = profile.holding_company != HoldingCompany.NO
        for label, value, column in (
            (message("In TOPIX"), _yes_or_no(profile.topix), "topix"),
            (message("TSE sector"), sector or message("None on file"), "tse_sector"),
            (message("Bank or insurance holding company"), _yes_or_no(is_holding_company), "holding_company"),
        ):
            yield inputs.classification(facts, code, move.day, label, value, column)
    yield _MEMBERSHIP
    if move.departure:
        yield from departure_lines(facts, move.departure, move.day)
    else:
        yield acts_on(move.dated, move.day)
    yield from moved(move.day, day)


def _yes_or_no(answer: bool) -> Message:
    return message("Yes") if answer else message("No")
