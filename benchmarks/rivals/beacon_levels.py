"""A float-adjusted, cap-weighted index in py-beacon-kit, which runs in an environment of its own."""

import json
import logging
import sys
from time import perf_counter

import pandas as pd
from beacon.data import DataFetcher, MarketData, ReferenceData  # type: ignore[import-not-found]
from beacon.index import IndexCalculator, IndexDefinition, MarketCapWeighted  # type: ignore[import-not-found]


def levels(path: str, base_value: float) -> dict[str, float]:
    prices = pd.read_parquet(path)
    codes = sorted(prices["IDENTIFIER"].unique())
    first, last = (f"{day:%Y-%m-%d}" for day in (prices["DATE"].min(), prices["DATE"].max()))
    listings = pd.DataFrame(
        {"IDENTIFIER": codes, "NAME": codes, "CURRENCY": "JPY", "EXCHANGE": "XTKS", "DATE_FROM": first}
    )
    definition = IndexDefinition(
        index_id="BENCH",
        index_name="Cap-weighted",
        base_date=first,
        base_value=base_value,
        currency="JPY",
        eligibility_rules=[],
        weighting_scheme=MarketCapWeighted(use_free_float=True),
        # Its least work: with constant shares, a rebalance changes nothing.
        rebalancing_frequency="ANNUAL",
        calendar="XTKS",
        universe_identifiers=codes,
    )
    data = DataFetcher(MarketData.from_dataframe(prices), ReferenceData.from_dataframe(listings))
    result = IndexCalculator(definition, data).run(end_date=last)
    return {f"{day:%Y-%m-%d}": level for day, level in result.index_levels.items()}


if __name__ == "__main__":
    logging.getLogger("beacon").setLevel(logging.ERROR)
    started = perf_counter()
    series = levels(sys.argv[1], float(sys.argv[2]))
    print(json.dumps({"seconds": perf_counter() - started, "levels": series}))
