"""The companies as they stand on the day of the takeover, most liquid first."""

from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np
from numpy.typing import NDArray

from reviews.demo.generator import cast
from reviews.demo.generator.dates import CALENDAR
from reviews.demo.generator.industries import BANKING, INDUSTRIES
from reviews.demo.generator.names import invent_codes, invent_names

# Yen traded a day at a few ranks, with straight lines between them on a log-log scale.
_VALUE_AT_RANK = {1: 160e9, 10: 42e9, 75: 9e9, 450: 1.1e9, 1_600: 70e6, 20_000: 10e6}
_DAILY_TURNOVER = 0.0035
_NEWCOMER_VALUES = {cast.BANK_PARENT: 5.5e9, cast.SPUN_OFF: 0.6e9, cast.DEBUTANT: 110e9}
_NEWCOMER_CODES = {cast.BANK_PARENT: "812A", cast.SPUN_OFF: "845A", cast.DEBUTANT: "803A"}
_BLUE_CHIPS = 40
_HEAVY_INDUSTRIES = ("Electric Machinery", "Automobiles & Auto parts", "Pharmaceuticals", "Communications")
_EARLIEST_LISTING = date(1949, 5, 16)


@dataclass(slots=True)
class Company:
    code: str
    name: str
    name_ja: str
    industry: str
    listed_on: date
    price: float
    daily_value: float
    shares: int
    free_float: float
    dividend_yield: float
    in_topix: bool
    has_part: bool = False


def invent_companies(count: int, rng: np.random.Generator) -> list[Company]:
    """`count` companies, then the story's newcomers."""
    total = count + len(cast.NEWCOMERS)
    industries = _industries(total, rng)
    ranks = np.log(np.arange(1, total + 1))
    values = np.exp(np.interp(ranks, np.log(list(_VALUE_AT_RANK)), np.log(list(_VALUE_AT_RANK.values()))))
    prices = np.clip(rng.lognormal(9.0 - 0.2 * ranks, 0.6), 350, 30_000)
    turnovers = _DAILY_TURNOVER * rng.lognormal(0, 0.3, total)
    ages = rng.integers(0, 25_500, total).tolist()
    names, codes = invent_names(industries, rng), invent_codes(industries, rng)
    companies = [
        Company(
            codes[place],
            *names[place],
            industries[place],
            listed_on=CALENDAR.on_or_after(_EARLIEST_LISTING + timedelta(ages[place])),
            price=prices[place],
            daily_value=values[place],
            shares=_share_count(values[place] / turnovers[place], prices[place]),
            free_float=int(rng.integers(7, 19)) / 20,
            dividend_yield=rng.uniform(0.015, 0.03) if industries[place] == BANKING else rng.uniform(0.005, 0.04),
            in_topix=place < cast.FEWEST_COMPANIES or rng.random() > 0.02,
        )
        for place in range(total)
    ]
    _hand_out_parts(companies)
    return companies


def column(companies: list[Company], name: str) -> NDArray[np.float32]:
    return np.array([getattr(company, name) for company in companies], dtype=np.float32)


def _industries(total: int, rng: np.random.Generator) -> list[str]:
    """The larger banks are all the story's, so that it decides their ranking."""
    names = list(INDUSTRIES)
    shares = np.array([industry.share for industry in INDUSTRIES.values()])
    without_banks = np.where(np.array(names) == BANKING, 0, shares)
    tiers = (
        (_BLUE_CHIPS, without_banks * np.where(np.isin(names, _HEAVY_INDUSTRIES), 5, 1)),
        (cast.FEWEST_COMPANIES - _BLUE_CHIPS, without_banks),
        (total - cast.FEWEST_COMPANIES, shares),
    )
    industries = [str(name) for count, odds in tiers for name in rng.choice(names, count, p=odds / odds.sum())]
    for part in (*cast.PARTS, *cast.NEWCOMERS):
        industries[part.place] = part.industry
    return industries


def _hand_out_parts(companies: list[Company]) -> None:
    for part in (*cast.PARTS, *cast.NEWCOMERS):
        company = companies[part.place]
        company.price, company.has_part, company.in_topix = part.price, True, part not in cast.NEWCOMERS
        company.code = _NEWCOMER_CODES.get(part, company.code)
        company.daily_value = _NEWCOMER_VALUES.get(part, company.daily_value)
        company.shares = _share_count(company.daily_value / _DAILY_TURNOVER, part.price)
    for part in cast.LAGGARDS:
        companies[part.place].daily_value *= 0.75
    for part in (*cast.BANKS[:3], *cast.GENEROUS_BANKS, *cast.DIVIDEND_RAISERS):
        companies[part.place].dividend_yield += 0.025
    # The largest bank must outweigh the others by enough to be capped.
    for part, free_float in zip(cast.BANKS, (0.9, 0.7, 0.7), strict=False):
        companies[part.place].free_float = free_float
    for part in cast.DIVIDEND_CUTTERS:
        companies[part.place].dividend_yield = 0.008
    _relate_newcomers(companies)


def _relate_newcomers(companies: list[Company]) -> None:
    bank, parent = companies[cast.REORGANISED_BANK.place], companies[cast.BANK_PARENT.place]
    place, place_ja = bank.name.split()[0], bank.name_ja.removesuffix("銀行").removesuffix("フィナンシャルグループ")
    bank.name, bank.name_ja = f"{place} Bank", f"{place_ja}銀行"
    parent.name, parent.name_ja = f"{place} Holdings", f"{place_ja}ホールディングス"
    parent.price, parent.shares, parent.free_float = bank.price, bank.shares, bank.free_float
    parent.dividend_yield, parent.in_topix = bank.dividend_yield, True
    companies[cast.SPUN_OFF.place].shares = companies[cast.CONGLOMERATE.place].shares // 2
    companies[cast.DEBUTANT.place].shares //= 5


def _share_count(market_value: float, price: float) -> int:
    return int(round(market_value / price, -2))
