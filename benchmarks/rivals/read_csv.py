"""Bare `pandas.read_csv` of a prices file."""

import json
import sys
from time import perf_counter

import pandas as pd

if __name__ == "__main__":
    started = perf_counter()
    rows = len(pd.read_csv(sys.argv[1]))
    print(json.dumps({"seconds": perf_counter() - started, "rows": rows}))
