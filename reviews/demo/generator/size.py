"""How large a market to make."""

from dataclasses import dataclass
from datetime import date

from calculation.messages import Refusal
from reviews.demo.generator.cast import FEWEST_COMPANIES
from reviews.demo.generator.dates import FIRST_DAY, OPENING

# More would run out of names.
MOST_COMPANIES = 20_000


@dataclass(frozen=True)
class Size:
    """How many Prime stocks there are, and the first day with prices."""

    stocks: int = 1_600
    since: date = FIRST_DAY

    def __post_init__(self) -> None:
        if not FEWEST_COMPANIES <= self.stocks <= MOST_COMPANIES or not FIRST_DAY <= self.since <= OPENING:
            raise Refusal(
                "A made-up market has %(fewest)s to %(most)s stocks, with prices from between %(first)s and %(last)s.",
                fewest=FEWEST_COMPANIES,
                most=MOST_COMPANIES,
                first=FIRST_DAY,
                last=OPENING,
            )


FULL = Size()
SMALL = Size(FEWEST_COMPANIES, OPENING)
