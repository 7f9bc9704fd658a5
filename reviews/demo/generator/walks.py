"""Random daily prices and trading values, as day-by-company matrices."""

import numpy as np
from numpy.typing import NDArray

from reviews.demo.generator.companies import Company, column
from reviews.demo.generator.industries import BANKING, INDUSTRIES

Matrix = NDArray[np.float32]

_DRIFT, _MARKET_RISK, _INDUSTRY_RISK = 0.0004, 0.009, 0.005
_OWN_RISK, _OWN_RISK_OF_BANKS = 0.012, 0.004


def walk_prices(companies: list[Company], days: int, anchor: int, rng: np.random.Generator) -> Matrix:
    """Closes that move with the market, the industry and on their own, and are each company's `price` at `anchor`."""
    position = {name: number for number, name in enumerate(INDUSTRIES)}
    industry = np.array([position[company.industry] for company in companies])
    market = _MARKET_RISK * _noise((days, 1), rng)
    # Each half-year's market move is pulled to the trend, so that no seed gives a crash.
    for stretch in np.array_split(market, max(1, days // 120)):
        stretch += _DRIFT - 0.8 * stretch.mean()
    returns = _noise((days, len(companies)), rng)
    returns *= np.where(industry == position[BANKING], _OWN_RISK_OF_BANKS, _OWN_RISK).astype(np.float32)
    returns += (market + _INDUSTRY_RISK * _noise((days, len(position)), rng))[:, industry]
    logs = np.cumsum(returns, axis=0, out=returns)
    logs -= logs[anchor].copy()
    closes: Matrix = np.exp(logs, out=logs)
    closes *= column(companies, "price")
    return closes


def walk_values(companies: list[Company], days: int, rng: np.random.Generator) -> Matrix:
    """Some stocks trade more evenly than others, so the two measures of liquidity disagree a little."""
    unevenness = rng.uniform(0.25, 0.6, len(companies)).astype(np.float32)
    logs = _noise((days, len(companies)), rng)
    logs *= unevenness
    logs += 0.15 * _noise((days, 1), rng) - unevenness**2 / 2
    values: Matrix = np.exp(logs, out=logs)
    values *= column(companies, "daily_value")
    return values


def daily_bars(closes: Matrix, values: Matrix, rng: np.random.Generator) -> dict[str, NDArray[np.int32]]:
    """Open, high, low and close on the exchange's ticks, and volume in lots of 100."""

    def spread(width: float) -> Matrix:
        return rng.random(closes.shape, dtype=np.float32) * np.float32(width)

    opens = closes * (0.988 + spread(0.024))
    ticks = np.select([closes < 5_000, closes < 30_000], [np.float32(1), np.float32(5)], np.float32(10))
    prices = {
        "open": opens,
        "high": np.maximum(opens, closes) * (1 + spread(0.012)),
        "low": np.minimum(opens, closes) * (1 - spread(0.012)),
        "close": closes,
    }
    bars = {name: (np.rint(matrix / ticks) * ticks).astype(np.int32) for name, matrix in prices.items()}
    return bars | {"volume": np.ceil(values / closes / 100).astype(np.int32) * 100}


def _noise(shape: tuple[int, int], rng: np.random.Generator) -> Matrix:
    return rng.standard_normal(shape, dtype=np.float32)
