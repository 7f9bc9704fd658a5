"""The working of a weight that goes by market value, and of its cap."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction

from calculation.capping import ceiling_of
from calculation.messages import Message, message
from calculation.parameters import Basis
from calculation.rounding import Exact, round_down, times
from calculation.working.lines import Interpretation, Line
from calculation.working.numbers import digits, exactly, percentage

_CAPPING = Interpretation(
    message(
        "Every stock above the cap is cut to it and the excess is spread, until none is above. Each capped factor is "
        "then rounded down. While a weight still exceeds the cap, the heaviest stock’s factor falls by one unit."
    ),
    Basis.HOUSE,
)


def market_cap(price: Fraction, shares: Exact) -> Message:
    return message(
        "Market capitalisation = price × listed shares = %(price)s × %(shares)s = %(result)s",
        price=digits(price),
        shares=digits(shares),
        result=digits(price * Fraction(shares), 0),
    )


def capping(
    code: str,
    unit_values: Mapping[str, Fraction],
    uncapped: Mapping[str, Decimal],
    capped: Decimal,
    limit: Decimal,
    unit: Decimal,
) -> Iterator[Line]:
    """How `capping.capped_factors` took the stock's factor from `uncapped[code]` to `capped`."""
    values = {stock: unit_values[stock] * Fraction(factor) for stock, factor in uncapped.items()}
    total, ceiling = sum(values.values(), Fraction()), ceiling_of(values, Fraction(limit))
    yield message(
        "Weight before capping = its value ÷ all selected stocks’ = %(value)s ÷ %(total)s = %(weight)s",
        value=digits(values[code], 0),
        total=digits(total, 0),
        weight=percentage(values[code] / total),
    )
    rounded = uncapped[code]
    if values[code] > ceiling:
        rest = [value for value in values.values() if value <= ceiling]
        yield message(
            "Most that a stock may be worth = cap × value of the uncapped stocks ÷ (1 − capped stocks × cap) "
            "= %(cap)s × %(rest)s ÷ (1 − %(count)s × %(cap)s) = %(result)s",
            cap=percentage(limit),
            rest=digits(sum(rest, Fraction()), 0),
            count=len(values) - len(rest),
            result=digits(ceiling, 0),
        )
        rounded = round_down(ceiling / unit_values[code], unit)
        yield message(
            "Capped factor = %(ceiling)s ÷ %(unit_value)s = %(exact)s, rounded down to %(result)s",
            ceiling=digits(ceiling, 0),
            unit_value=digits(unit_values[code], 2),
            exact=digits(ceiling / unit_values[code], 2 - unit.adjusted()),
            result=exactly(rounded),
        )
    if capped < rounded:
        yield message("Rounding left it above the cap, so the factor falls to %(result)s", result=exactly(capped))
    if capped < uncapped[code]:
        yield _CAPPING
    else:
        yield message("It is within the cap, so its factor is %(result)s", result=exactly(capped))


def through_splits(factor: Decimal, ratio: Decimal) -> Iterator[Message]:
    if ratio != 1:
        yield message(
            "After the splits up to the effective date: %(factor)s × %(ratio)s = %(result)s",
            factor=exactly(factor),
            ratio=exactly(ratio),
            result=exactly(times(factor, ratio)),
        )
