"""Which stocks may be in the Nikkei 225."""

from datetime import date

from calculation.facts import Facts
from calculation.holdings import Reason
from calculation.reviewing.universe import designated, ineligible, outside_prime


def ineligibility(facts: Facts, code: str, day: date) -> Reason | None:
    """A listed Prime common stock that is neither on alert nor to be delisted has none (guidebook 2(1), 2(3)①)."""
    return ineligible(outside_prime(facts, code, day), "2(1)") or ineligible(designated(facts, code, day), "2(3)①")
