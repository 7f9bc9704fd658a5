"""The story as the rules themselves read it, to the market's last day."""

from datetime import date
from decimal import Decimal

import pytest

from calculation.events.backtest import changes_by_rule
from calculation.holdings import Membership
from calculation.levels.gate.candidate import Records
from calculation.levels.holds import Scrutiny, official_series
from calculation.registry import INDICES
from reviews.demo.generator import cast
from reviews.demo.generator.dates import LAST_DAY, OPENING


@pytest.fixture(scope="module")
def situations(market):
    delivery, situations = market.delivery(LAST_DAY), {}
    facts = delivery.facts()
    for slug, index in INDICES.items():
        opened = index.situation(facts, Membership(delivery.openings[slug], (), OPENING))
        situations[slug] = opened.with_changes(changes_by_rule(index, opened, OPENING, LAST_DAY))
    return situations


@pytest.mark.parametrize(
    ("slug", "part", "day", "kind", "reason"),
    [
        ("nikkei225", cast.EARLY_SPLITTER, date(2025, 12, 29), "factor", "split"),
        ("nikkei225", cast.BANK_PARENT, date(2026, 3, 2), "add", "successor"),
        ("nikkei225", cast.CLIMBER, date(2026, 4, 1), "add", "high_liquidity"),
        ("nikkei225", cast.ABSORBED, date(2026, 4, 28), "delete", "merger"),
        ("nikkei225", cast.TROUBLED_BANK, date(2026, 9, 16), "delete", "alert"),
        ("nikkei225", cast.DEBUTANT, date(2026, 10, 1), "add", "high_liquidity"),
        ("nikkei225", cast.LEAVER, date(2026, 12, 14), "delete", "left_prime"),
        ("bank-top10", cast.BANKS[9], date(2025, 11, 28), "add", "market_cap"),
        ("bank-top10", cast.TROUBLED_BANK, date(2026, 9, 16), "delete", "alert"),
        ("banks-high-dividend", cast.DIVIDEND_RAISERS[0], date(2026, 7, 31), "add", "dividend_yield"),
        ("banks-high-dividend", cast.BANKS[0], date(2026, 7, 31), "factor", "cap"),
        ("banks-high-dividend", cast.TROUBLED_BANK, date(2026, 9, 15), "delete", "alert"),
        ("ex-financials", cast.STOPS_LENDING, date(2026, 10, 1), "add", "sector_change"),
        ("ex-financials", cast.BUYS_A_BANK, date(2026, 11, 30), "delete", "holding_company"),
    ],
)
def test_each_part_leads_to_its_change(market, situations, slug, part, day, kind, reason):
    changes = {(each.code, each.date, each.kind, each.reason.key) for each in situations[slug].membership.changes}
    assert (market.code(part), day, kind, reason) in changes


def test_the_giant_is_over_the_cap_at_both_reviews(market, situations):
    days = (date(2026, 3, 31), date(2026, 4, 1), date(2026, 10, 1))
    ratios = [situations["nikkei225"].holdings(day)[market.code(cast.GIANT)].capping_ratio for day in days]
    assert ratios == [None, Decimal("0.9"), Decimal("0.8")]


@pytest.mark.parametrize("slug", INDICES)
def test_every_close_passes_the_gate(situations, slug):
    series = official_series(INDICES[slug], situations[slug], LAST_DAY, Scrutiny(records=Records(live_from=OPENING)))
    assert (series.doubts, series.closes[-1].date) == ([], LAST_DAY)
