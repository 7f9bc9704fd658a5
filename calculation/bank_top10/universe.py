"""Which stocks may be in the Bank Top 10 (guidebook 3(2))."""

from datetime import date

from calculation.bank_top10.review_parameters import SEASONING_MONTHS
from calculation.calendar import add_months
from calculation.facts import Facts
from calculation.holdings import Reason
from calculation.messages import Message, message
from calculation.parameters import Edition
from calculation.reviewing.universe import designated, ineligible, lineage, outside_prime

BANKING = "Banking"


def ineligibility(facts: Facts, code: str, day: date, edition: Edition) -> Reason | None:
    return ineligible(
        _outside_banking(facts, code, day)
        or outside_prime(facts, code, day)
        or _too_young(facts, code, day, edition[SEASONING_MONTHS])
        or designated(facts, code, day),
        "3(2)",
    )


def _outside_banking(facts: Facts, code: str, day: date) -> Message | None:
    profile = facts.profile(code, day)
    if profile and profile.nikkei_industry != BANKING:
        return message("It is not classified under the Nikkei industry Banking.")
    return None


def _too_young(facts: Facts, code: str, day: date, months: int) -> Message | None:
    """A technical listing takes its predecessor's listing date."""
    earliest = facts.profile(lineage(facts, code, day)[-1], day)
    if earliest is None or earliest.listed_on is None or (eligible_on := add_months(earliest.listed_on, months)) <= day:
        return None
    return message(
        "It was listed on %(listed)s and becomes eligible on %(eligible)s.",
        listed=earliest.listed_on,
        eligible=eligible_on,
    )
