"""The working of the changes in a Banks High Dividend review."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction

from calculation.banks_high_dividend import review_parameters as rules
from calculation.banks_high_dividend.dividends import Payer, dividend_year
from calculation.banks_high_dividend.selection import Selection
from calculation.messages import message
from calculation.parameters import Basis
from calculation.reviewing.setting import Setting
from calculation.working import inputs, weights
from calculation.working.lines import Figure, Interpretation, Line, Origin, Source
from calculation.working.numbers import digits, exactly, percentage, yen

_DIVIDENDS = Interpretation(
    message(
        "Total dividends are those on common shares with a record date in the dividend year, announced by the base "
        "date. A technical listing also counts its predecessor’s. Ties go to the larger market capitalisation."
    ),
    Basis.CHECKED,
)
_YIELD = Interpretation(
    message(
        "The yield ranking leaves out the banks under the floor and those chosen by total dividends. "
        "Its buffer protects every constituent, whichever criterion chose it."
    ),
    Basis.CHECKED,
)
_INDEX_SHARES = Interpretation(message("Weights for the cap go by TOPIX’s index shares."), Basis.ASSUMED)


def review_lines(
    selection: Selection, values: Mapping[str, Fraction], capped: Mapping[str, Decimal], unit: Decimal, code: str
) -> Iterator[Line]:
    """Why the review selects the bank or not, and with what cap factor. `values` are the selected banks' uncapped."""
    setting = selection.seats.setting
    yield _DIVIDENDS
    if (payer := next((payer for payer in selection.payers if payer.code == code), None)) is None:
        return
    yield from _total_lines(setting, payer)
    yield message("That ranks %(rank)s by total dividends", rank=selection.total_ranks[code])
    yield inputs.price(setting.facts, code, setting.base_date)
    yield inputs.share_count(setting.facts, code, setting.base_date)
    if code in selection.by_total:
        yield from (inputs.rule_value(setting.edition, rule) for rule in (rules.TOTAL_PLACES, rules.TOTAL_BUFFER))
    else:
        yield from _yield_lines(selection, payer)
    if code in capped:
        yield from _index_value_lines(setting, payer, values[code])
        yield inputs.rule_percentage(setting.edition, rules.WEIGHT_CAP)
        whole, limit = dict.fromkeys(values, Decimal(1)), setting.edition[rules.WEIGHT_CAP]
        yield from weights.capping(code, values, whole, capped[code], limit, unit)


def _total_lines(setting: Setting, payer: Payer) -> Iterator[Line]:
    if payer.override is not None:
        yield message("An override sets its total dividends to %(total)s", total=yen(payer.override))
        return
    paid = [(row, row.total) for row in payer.rows if row.total is not None]
    for row, total in paid:
        label = message("Dividend of %(code)s with record date %(day)s", code=row.code, day=row.record_date)
        yield Figure(label, yen(total), (Source.on(Origin.DIVIDENDS, row.code, row.record_date),))
    first, last = dividend_year(setting)
    terms = " + ".join(exactly(total) for _row, total in paid)
    yield message(
        "Total dividends from %(first)s to %(last)s = %(sum)s",
        first=first,
        last=last,
        sum=f"{terms} = {exactly(payer.total)}" if len(paid) > 1 else exactly(payer.total),
    )


def _yield_lines(selection: Selection, payer: Payer) -> Iterator[Line]:
    edition = selection.seats.setting.edition
    yield from (inputs.rule_value(edition, rule) for rule in (rules.SIZE_FLOOR, rules.YIELD_PLACES, rules.YIELD_BUFFER))
    yield weights.market_cap(payer.price, payer.market_cap / payer.price)
    if payer.code in selection.yield_ranks:
        yield message(
            "Yield = total dividends ÷ market capitalisation = %(total)s ÷ %(cap)s = %(result)s, which ranks %(rank)s",
            total=exactly(payer.total),
            cap=digits(payer.market_cap, 0),
            result=percentage(payer.dividend_yield),
            rank=selection.yield_ranks[payer.code],
        )
    yield _YIELD


def _index_value_lines(setting: Setting, payer: Payer, value: Fraction) -> Iterator[Line]:
    code, day, share = payer.code, setting.base_date, value / payer.market_cap
    stated = (row.date for row in setting.facts.shares_of(code) if row.date <= day)
    sources = (Source(Origin.SHARES, code, min(stated, default=day), day),)
    yield Figure(message("Product of TOPIX’s four share factors"), digits(share, 10), sources)
    yield message(
        "Value in the index = price × listed shares × share factors = %(price)s × %(shares)s × %(share)s = %(result)s",
        price=digits(payer.price),
        shares=digits(payer.market_cap / payer.price),
        share=digits(share, 10),
        result=digits(value, 0),
    )
    yield _INDEX_SHARES
