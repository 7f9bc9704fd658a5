"""What an analyst would write: read the prices file and rank by the two measures of liquidity."""

import json
import sys
from time import perf_counter

import pandas as pd


def rank(path: str, base_date: pd.Timestamp) -> list[str]:
    columns = ["date", "code", "high", "low", "value"]
    prices = pd.read_csv(path, usecols=columns, dtype={"code": "category"}, parse_dates=["date"])
    prices = prices[(prices["date"] > base_date - pd.DateOffset(years=5)) & (prices["date"] <= base_date)]
    prices = prices.assign(swing=prices["high"] / prices["low"] / prices["value"])
    stocks = prices.groupby("code", observed=True).agg(value=("value", "sum"), swing=("swing", "mean"))
    stocks["score"] = stocks["value"].rank(method="min", ascending=False) + stocks["swing"].rank(method="min")
    return [str(code) for code in stocks.sort_values(["score", "value"], ascending=[True, False]).index]


if __name__ == "__main__":
    started = perf_counter()
    ranking = rank(sys.argv[1], pd.Timestamp(sys.argv[2]))
    print(json.dumps({"seconds": perf_counter() - started, "ranking": ranking}))
