"""How much is measured."""

from dataclasses import dataclass

REVIEW_INDEX = "nikkei225"
LEVELS_INDEX = "ex-financials"
BASE_VALUE = 1_000


@dataclass(frozen=True)
class Sizes:
    review_stocks: int = 1_600
    level_stocks: int = 2_000
    days: int = 1_250
    scale: int = 10
    clients: int = 50
    load_seconds: int = 60
    repeats: int = 3
    small_demo: bool = False
    json_share: float = 1.0

    @property
    def short_repeats(self) -> int:
        """A run of a second or two is at the mercy of the machine's noise, so it is repeated more often."""
        return 3 * self.repeats


# Shows that every row runs. Its figures mean nothing.
QUICK = Sizes(
    review_stocks=520,
    level_stocks=520,
    days=90,
    scale=2,
    clients=5,
    load_seconds=3,
    repeats=1,
    small_demo=True,
    json_share=0.001,
)
