"""The whole made-up market, from its first day to its last."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from calculation.holdings import Opening
from calculation.records import Action, Classification, Dividend, ShareRecord
from reviews.demo.generator.cast import Part
from reviews.demo.generator.companies import Company, invent_companies
from reviews.demo.generator.dates import EVE, OPENING
from reviews.demo.generator.delivery import Delivery, facts_of
from reviews.demo.generator.dividends import dividends
from reviews.demo.generator.register import listings, routine_changes
from reviews.demo.generator.size import FULL, SMALL, Size
from reviews.demo.generator.story import News, Record, Story
from reviews.demo.generator.takeover import choose_225, openings
from reviews.demo.generator.trading import Trading, trade

__all__ = ["FULL", "SEED", "SMALL", "MadeUpMarket", "Size", "generate"]

SEED = 225


@dataclass(frozen=True, eq=False)
class MadeUpMarket:
    companies: list[Company]
    news: list[News]
    trading: Trading
    openings: dict[str, Opening]

    def code(self, part: Part) -> str:
        return self.companies[part.place].code

    def delivery(self, through: date = EVE, *, after: date | None = None) -> Delivery:
        """What became known after `after`, up to the close of `through`. Without `after`, everything until then."""
        latest: dict[object, Record] = {}
        for known_on, record in self.news:
            if known_on <= through and (after is None or after < known_on):
                latest[(record.code, record.record_date) if isinstance(record, Dividend) else record] = record
        prices = self.trading.table(after or date.min, through)
        return Delivery(
            list(latest.values()), prices, self.openings if (after or date.min) < OPENING <= through else {}
        )


def generate(size: Size = FULL, seed: int = SEED) -> MadeUpMarket:
    naming, choosing, routine, paying, pricing = np.random.default_rng(seed).spawn(5)
    companies = invent_companies(size.stocks, naming)
    factors = choose_225(companies, choosing)
    news = [*Story(companies).news(), *routine_changes(companies, factors, routine)]
    actions = [record for _, record in news if isinstance(record, Action)]
    news += listings(companies, actions)
    news += dividends(companies, facts_of([record for _, record in news]), paying)
    trading = trade(companies, actions, factors, size.since, pricing)
    return MadeUpMarket(companies, list(map(_announced, news)), trading, openings(companies, factors, trading))


def _announced(news: News) -> News:
    """A row that arrives ahead of its date says so, and is public from then."""
    known_on, record = news
    if isinstance(record, Classification | ShareRecord) and date.min < known_on < record.date:
        return News(known_on, replace(record, announced_on=known_on))
    return news
