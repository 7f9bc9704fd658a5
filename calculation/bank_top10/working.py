"""The working of the Bank Top 10's changes."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from decimal import Decimal

from calculation.bank_top10.ranking import Bank, Ranked
from calculation.bank_top10.review_parameters import BUFFER_RANK, SIZE, WEIGHT_CAP
from calculation.events.working import in_exchange
from calculation.facts import Facts
from calculation.messages import message
from calculation.parameters import Basis
from calculation.reviewing.setting import Setting
from calculation.rounding import round_down, times
from calculation.situation import Situation
from calculation.working import inputs, weights
from calculation.working.lines import Interpretation, Line
from calculation.working.numbers import exactly

SHARE = Decimal(1)

_RANKING = Interpretation(
    message(
        "Only eligible banks are ranked. Constituents within the buffer keep their places first, "
        "and the largest other banks take the rest."
    )
)
_WEIGHT_FACTOR = Interpretation(
    message("The weight factor is the base date’s count of whole shares, capped, then multiplied by any later split."),
    Basis.HOUSE,
)
_REFILL = Interpretation(
    message(
        "A newcomer enters with its share count on the ranking’s date, multiplied through later splits. "
        "No stock is capped again."
    ),
    Basis.HOUSE,
)
SURVIVOR = Interpretation(
    message("A Prime bank that absorbs a constituent enters with its own share count as its weight factor."),
    Basis.HOUSE,
)


def estate_lines(estate: Sequence[tuple[str, Decimal, Decimal]]) -> Iterator[Line]:
    """A new parent's factor, from the code, factor and ratio of each company that it replaces."""
    yield from (in_exchange(*company) for company in estate)
    if len(estate) > 1:
        total = sum((times(factor, ratio) for _code, factor, ratio in estate), Decimal(0))
        yield message("A joint parent takes their sum, %(result)s", result=exactly(total))


def refill_lines(situation: Situation, bank: Bank, base_date: date, day: date) -> Iterator[Line]:
    facts = situation.facts
    yield from rank_lines(facts, bank, base_date)
    yield message("Weight factor = listed shares = %(result)s", result=exactly(bank.shares))
    yield from inputs.splits(facts, bank.code, base_date, day)
    yield from weights.through_splits(bank.shares, facts.split_ratio(bank.code, base_date, day))
    yield _REFILL


def rank_lines(facts: Facts, bank: Bank, day: date) -> Iterator[Line]:
    yield inputs.price(facts, bank.code, day)
    yield inputs.share_count(facts, bank.code, day)
    yield weights.market_cap(bank.price, bank.shares)
    yield message("That ranks %(rank)s among the eligible banks", rank=bank.rank)


def review_lines(
    setting: Setting, ranked: Ranked, selected: Sequence[Bank], capped: Mapping[str, Decimal], code: str
) -> Iterator[Line]:
    """Why the review selects the bank or not, and with what factor."""
    yield from (inputs.rule_value(setting.edition, parameter) for parameter in (SIZE, BUFFER_RANK))
    yield _RANKING
    for bank in ranked.banks:
        if bank.code == code:
            yield from rank_lines(setting.facts, bank, setting.base_date)
    if code not in capped:
        return
    prices = {bank.code: bank.price for bank in selected}
    shares = {bank.code: round_down(bank.shares, SHARE) for bank in selected}
    yield inputs.rule_percentage(setting.edition, WEIGHT_CAP)
    yield from weights.capping(code, prices, shares, capped[code], setting.edition[WEIGHT_CAP], SHARE)
    yield from inputs.splits(setting.facts, code, setting.base_date, setting.effective_date, setting.splits_known_on)
    yield from weights.through_splits(capped[code], setting.split_ratio(code))
    yield _WEIGHT_FACTOR
