"""The pages under docs/indices name real functions."""

import pkgutil
import re
from pathlib import Path

import pytest

from calculation.registry import INDICES

DOCS = Path(__file__).parents[2] / "docs" / "indices"


def clause_rows(page):
    """The rows of the tables whose four columns end with the function."""
    lines = (DOCS / f"{page}.md").read_text(encoding="utf-8").splitlines()
    rows = (line.strip("| ").split(" | ") for line in lines if line.startswith("| "))
    return [row for row in rows if len(row) == 4 and row[-1] != "Function"]


@pytest.mark.parametrize("page", ["README", *INDICES])
def test_every_clause_has_a_standing_and_a_function_that_exists(page):
    rows = clause_rows(page)
    assert rows
    for clause, _reading, standing, functions in rows:
        assert re.match("guidebook|checked|assumed|house", standing), clause
        names = re.findall("`(.+?)`", functions)
        assert names, clause
        assert all(pkgutil.resolve_name(f"calculation.{name}") for name in names)
