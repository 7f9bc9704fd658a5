"""Which stocks may be in Banks High Dividend (guidebook II.3(1)b(a))."""

from datetime import date

from calculation.facts import Facts
from calculation.holdings import Reason
from calculation.messages import Message, message
from calculation.reviewing.universe import TSE_BANKS, designated, ineligible, unlisted

CLAUSE = "II.3(1)b(a)"


def ineligibility(facts: Facts, code: str, day: date) -> Reason | None:
    """A member of TOPIX Banks that is neither on alert nor to be delisted has none."""
    return ineligible(
        unlisted(facts, code, day) or _outside_topix_banks(facts, code, day) or designated(facts, code, day), CLAUSE
    )


def due_to_leave_topix(facts: Facts, code: str, effective_date: date) -> Reason | None:
    """The exclusion that applies to the 2028 review alone."""
    before, after = (facts.profile(code, day) for day in (facts.calendar.previous(effective_date), effective_date))
    if before and before.topix and after and not after.topix:
        return ineligible(message("It is due to leave TOPIX on %(day)s.", day=effective_date), CLAUSE)
    return None


def _outside_topix_banks(facts: Facts, code: str, day: date) -> Message | None:
    profile = facts.profile(code, day)
    if profile is None or profile.tse_sector != TSE_BANKS:
        return message("It is not in the TSE sector Banks.")
    return None if profile.topix else message("It is not in TOPIX.")
