"""The gate itself."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator

from calculation.levels.gate import announced, arrival, dividends, moves, quantities, restatements
from calculation.levels.gate.candidate import Candidate
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.gate.parameters import SIGN_OFF
from calculation.messages import message

Finder = Callable[[Candidate], Iterable[Doubt]]

# One wrong unit can put every constituent in doubt, and nobody can read a thousand holds.
_LISTED_APART = 10


def _sign_off(candidate: Candidate) -> Iterator[Doubt]:
    if candidate.edition[SIGN_OFF]:
        cause = message("The office has every close signed off.")
        yield Doubt(candidate.date, Check.SIGN_OFF.key(candidate.reading), cause)


# What stops even a series that is only printed.
READING: tuple[Finder, ...] = (arrival.gap, moves.implausible_prices)
_EVERY_DAY: tuple[Finder, ...] = (
    *READING,
    arrival.few_trades,
    announced.wrong_count,
    announced.spin_offs_differ,
    moves.overnight_move,
    restatements.restated_eve,
)
_LIVE: tuple[Finder, ...] = (
    arrival.market_open,
    arrival.incomplete,
    moves.stocks_that_stand_out,
    moves.actions_not_priced,
    moves.index_move,
    quantities.quantity_jumps,
    dividends.large_dividends,
    _sign_off,
)


def judge(candidate: Candidate) -> list[Doubt]:
    """Every reason why a close may not go out by itself, found from that day and its eve alone.

    1. On any day: are there prices, does the index hold what was announced, and does it carry on from the close
       that was published the day before?
    2. On a live day also: are the prices whole and final, and can the moves, quantities and dividends be believed?
    3. Many doubts of one kind are gathered into one.

    The checks read the result, never the way in which the data came, so they also stop a cause that nobody foresaw.
    """
    finders = (*_EVERY_DAY, *_LIVE) if candidate.date >= candidate.records.live_from else _EVERY_DAY
    by_check: dict[Check, list[Doubt]] = defaultdict(list)
    for find in finders:
        for doubt in find(candidate):
            by_check[doubt.check].append(doubt)
    return [doubt for doubts in by_check.values() for doubt in _gathered(doubts)]


def judge_open(candidate: Candidate) -> list[Doubt]:
    """The reasons that are known before the day's prices, and that the day's opening file must not carry."""
    if candidate.date < candidate.records.live_from:
        return []
    return _gathered(list(quantities.quantity_jumps(candidate)))


def _gathered(doubts: list[Doubt]) -> list[Doubt]:
    if len(doubts) <= _LISTED_APART:
        return doubts
    first, codes = doubts[0], tuple(code for doubt in doubts for code in doubt.codes)
    cause = message("%(first)s The same goes for %(count)s more stocks.", first=first.cause, count=len(doubts) - 1)
    return [Doubt(first.date, first.check.key(*(doubt.key for doubt in doubts)), cause, codes=codes)]
