"""The working of the Nikkei 225's rules, in a review and between reviews."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction

from calculation.facts import Facts
from calculation.holdings import Holding
from calculation.messages import Message, message
from calculation.nikkei225 import factors
from calculation.nikkei225.balance import Balance
from calculation.nikkei225.liquidity import Liquidity
from calculation.nikkei225.review_parameters import ENTRY_WEIGHT, SECTOR_SHARE, Reading
from calculation.parameters import Basis, Edition
from calculation.rounding import round_down, times
from calculation.working import inputs
from calculation.working.lines import Figure, Interpretation, Line, Origin, Source
from calculation.working.numbers import digits, exactly, percentage, yen

_LIQUIDITY = Interpretation(
    message(
        "Nikkei publishes no formula for liquidity. Stocks are ranked by trading value, and by the mean of each day’s "
        "(high ÷ low) ÷ trading value, smallest first. The sum of the two ranks decides, then the total trading value."
    ),
    Basis.HOUSE,
)
_ENTRY = Interpretation(
    message(
        "The sum is that of the sitting constituents’ capped adjusted prices. The new stock’s price is divided by any "
        "split up to its entry. The PAF is rounded down to 0.1, and kept from 0.1 to 1."
    ),
    Basis.CHECKED,
)
HALVING = Interpretation(
    message("Halving is the office’s decision. The next review raises the PAF to the planned one, not to double."),
    Basis.CHECKED,
)


def liquidity_lines(liquidity: Liquidity, code: str) -> Iterator[Line]:
    if code not in liquidity.rank_of:
        return
    window, place = liquidity.window, liquidity.ranked[liquidity.rank_of[code] - 1]
    sources, trading = (Source(Origin.PRICES, code, window.first, window.last),), place.trading
    label = message("Trading value from %(first)s to %(last)s", first=window.first, last=window.last)
    yield Figure(label, yen(round(trading.total_value)), sources)
    yield Figure(message("Days with trading"), digits(trading.days), sources)
    yield Figure(message("Mean of (high ÷ low) ÷ trading value"), f"{trading.fluctuation:.4e}", sources)
    if liquidity.reading != Reading.TOTAL:
        yield Figure(message("Mean daily trading value"), yen(round(trading.daily_value)), sources)
    yield message(
        "Rank by trading value + rank by price fluctuation = %(value)s + %(calm)s = %(sum)s, "
        "which ranks %(rank)s of %(count)s",
        value=digits(place.value_rank),
        calm=digits(place.fluctuation_rank),
        sum=digits(place.value_rank + place.fluctuation_rank),
        rank=digits(place.rank),
        count=digits(len(liquidity.ranked)),
    )
    yield _LIQUIDITY


def sector_figure(facts: Facts, balance: Balance, code: str, day: date) -> Figure:
    profile = facts.profile(code, day)
    is_stated = profile and (profile.nikkei_sector or profile.nikkei_industry)
    columns = ("nikkei_sector", "nikkei_industry") if is_stated else ("tse_sector",)
    label, sector = message("Sector of %(code)s", code=code), balance.label(balance.sector_of.get(code))
    return inputs.classification(facts, code, day, label, sector, *columns)


def gap_lines(balance: Balance, code: str, gap: Decimal, edition: Edition) -> Iterator[Line]:
    """The `gap` of the stock's sector at the moment when the stock was picked."""
    if (sector := balance.sector_of.get(code)) is None:
        return
    appropriate = balance.appropriate[sector]
    yield inputs.rule_percentage(edition, SECTOR_SHARE)
    yield message(
        "Appropriate number = its sector’s stocks in the high liquidity group × %(share)s "
        "= %(count)s × %(share)s = %(result)s",
        count=sum(balance.sector_of[other] == sector for other in balance.group),
        share=percentage(edition[SECTOR_SHARE]),
        result=exactly(appropriate),
    )
    yield message(
        "Gap when it was picked = its sector’s constituents − appropriate number "
        "= %(count)s − %(appropriate)s = %(gap)s",
        count=exactly(gap + appropriate),
        appropriate=exactly(appropriate),
        gap=digits(gap),
    )


def sum_figure(total: Fraction, day: date) -> Figure:
    label = message("Sum of the constituents’ adjusted prices on %(day)s", day=day)
    return Figure(label, yen(total), (Source.on(Origin.PRICES, "", day),))


def entry_lines(
    facts: Facts, code: str, priced_on: date, day: date, total: Fraction, edition: Edition, known_on: date = date.max
) -> Iterator[Line]:
    """How `factors.entry_paf` sets the PAF of a stock that joins on `day`."""
    price = factors.entry_price(facts, code, priced_on, day, known_on)
    yield inputs.price(facts, code, priced_on)
    yield from inputs.splits(facts, code, priced_on, day, known_on)
    yield sum_figure(total, priced_on)
    yield inputs.rule_percentage(edition, ENTRY_WEIGHT)
    if (ratio := facts.split_ratio(code, priced_on, day, known_on=known_on)) != 1:
        yield message(
            "Price after its splits = %(price)s ÷ %(ratio)s = %(result)s",
            price=digits(price * Fraction(ratio)),
            ratio=exactly(ratio),
            result=digits(price),
        )
    fitting = factors.fitting_paf(price, total, edition)
    yield message(
        "PAF = %(weight)s × sum ÷ price = %(weight)s × %(sum)s ÷ %(price)s = %(result)s",
        weight=percentage(edition[ENTRY_WEIGHT]),
        sum=digits(total, 2),
        price=digits(price),
        result=_settled(fitting, factors.entry_paf(price, total, edition)),
    )
    yield _ENTRY


def override_lines(by_rule: Decimal, holding: Holding) -> Iterator[Line]:
    """How staff's overrides lead from the rule's PAF to the one with which the stock enters."""
    whole = holding.planned_factor or holding.factor
    if whole != by_rule:
        yield message("An override sets the PAF to %(factor)s", factor=exactly(whole))
    if holding.planned_factor:
        yield message(
            "An override halves it: %(whole)s ÷ 2 = %(half)s, rounded up to %(result)s",
            whole=exactly(whole),
            half=digits(Fraction(whole) / 2),
            result=exactly(holding.factor),
        )
        yield HALVING


def capped_paf_line(holding: Holding) -> Message:
    if holding.capping_ratio is None:
        return message("With no capping ratio, the PAF of %(factor)s applies in full", factor=exactly(holding.factor))
    return message(
        "Capped PAF = PAF × capping ratio = %(product)s", product=_scaled(holding.factor, holding.capping_ratio)
    )


def ratio_lines(holding: Holding, ratio: Decimal) -> Iterator[Line]:
    """How `factors.revised_for_split` carries a holding through a split or a share transfer."""
    revised = factors.revised_for_split(holding, ratio)
    yield message("New PAF = PAF × ratio = %(product)s", product=_scaled(holding.factor, ratio))
    if holding.planned_factor:
        yield message("New planned PAF = %(product)s", product=_scaled(holding.planned_factor, ratio))
    if holding.capping_ratio:
        yield capped_paf_line(holding)
        yield message("New capped PAF = %(product)s", product=_scaled(factors.capped_paf(holding), ratio))
    if revised.capping_ratio != holding.capping_ratio:
        yield message(
            "The old capping ratio no longer gives that, so it becomes %(capped)s ÷ %(factor)s, "
            "rounded up to %(result)s",
            capped=exactly(factors.scaled_paf(factors.capped_paf(holding), ratio)),
            factor=exactly(revised.factor),
            result=exactly(revised.capping_ratio or factors.ONE),
        )


def _scaled(paf: Decimal, ratio: Decimal) -> Message:
    return message(
        "%(factor)s × %(ratio)s = %(result)s",
        factor=exactly(paf),
        ratio=exactly(ratio),
        result=_settled(Fraction(times(paf, ratio)), factors.scaled_paf(paf, ratio)),
    )


def _settled(exact: Fraction, paf: Decimal) -> Message | str:
    """From the exact figure to the PAF that the rule made of it."""
    figures, rounded = {"exact": digits(exact), "result": exactly(paf)}, round_down(exact, factors.TENTH)
    if paf == exact:
        return exactly(paf)
    if paf == rounded:
        return message("%(exact)s, rounded down to %(result)s", **figures)
    if paf < rounded:
        return message("%(exact)s, lowered to the maximum of %(result)s", **figures)
    return message("%(exact)s, raised to the minimum of %(result)s", **figures)
