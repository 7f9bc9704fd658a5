"""Each index's method explains every clause that its rules cite, and gives the numbers that they use."""

import ast
import re
from pathlib import Path

import pytest

import calculation
from calculation.levels.gate.parameters import PARAMETERS as GATE_PARAMETERS
from calculation.method import anchor
from calculation.registry import INDICES

ROOT = Path(calculation.__file__).parent
FOLDERS = {index.slug: ROOT / type(index.events).__module__.split(".")[1] for index in INDICES.values()}
CLAUSE = re.compile(r"\d\(\d\)\S*|I{1,3}\.\d\S*|Introduction")
# What the office checks itself by, or calls things, and which decides no constituent and no level.
OFFICE_MATTERS = {
    *(parameter.key for parameter in GATE_PARAMETERS),
    *("move_limit", "least_traded", "public_ahead", "advised_notice", "prime_size", "least_coverage", "japanese_names"),
    "quorum",
}

every_index = pytest.mark.parametrize("index", INDICES.values(), ids=list(INDICES))


def cited_in(paths):
    nodes = (node for path in paths if path.name != "method.py" for node in ast.walk(ast.parse(path.read_text())))
    return {node.value for node in nodes if isinstance(node, ast.Constant) and CLAUSE.fullmatch(str(node.value))}


@every_index
def test_every_clause_that_a_rule_cites_has_its_anchor_on_the_method_page(index, client, db):
    cited = cited_in(FOLDERS[index.slug].rglob("*.py"))
    anchors = re.findall(r' id="(clause-[^"]+)"', client.get(f"/indices/{index.slug}/method/").text)

    assert index.events.uncovered.clause in cited
    assert {clause for clause in cited if anchor(clause) not in anchors} == set()
    assert len(anchors) == len(set(anchors))


def test_shared_rules_cite_only_the_clauses_that_an_index_hands_them():
    assert cited_in(path for path in ROOT.rglob("*.py") if path.parent not in FOLDERS.values()) == set()


@every_index
def test_every_number_of_the_rules_stands_beside_a_clause(index):
    shown = [key for clause in index.method.clauses for key in (*clause.numbers, *clause.percentages)]
    assert sorted(shown) == sorted(index.parameters.keys() - OFFICE_MATTERS)


@pytest.mark.parametrize(
    ("clause", "expected"),
    [("2(3)④ii", "clause-2-3-4-ii"), ("II.3(1)b(a)", "clause-ii-3-1-b-a"), ("Introduction", "clause-introduction")],
)
def test_an_anchor_is_plain_ascii(clause, expected):
    assert anchor(clause) == expected
