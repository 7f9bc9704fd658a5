import ast
import sys
import tomllib
from importlib.metadata import packages_distributions

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tools.requirements import ROOT, declared, needed, pinned

OWN = {"calculation", "indexsite", "reviews"}


def test_the_pins_are_exactly_what_the_project_needs():
    pins, requirements = pinned(), needed(declared())

    assert set(pins) == {canonicalize_name(each.name) for each in requirements}
    assert [each for each in requirements if pins[canonicalize_name(each.name)] not in each.specifier] == []


def imported_by(parent):
    for node in ast.iter_child_nodes(parent):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]
        elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
            yield from imported_by(node)


def test_the_product_imports_nothing_that_only_developers_install():
    lines = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    at_run_time = {canonicalize_name(each.name) for each in needed(map(Requirement, lines))}
    provided = {
        module
        for module, packages in packages_distributions().items()
        if at_run_time.intersection(map(canonicalize_name, packages))
    }

    sources = [path.read_text() for package in OWN for path in (ROOT / package).rglob("*.py")]
    imported = {name for source in sources for name in imported_by(ast.parse(source))}

    assert imported - provided - OWN - sys.stdlib_module_names == set()
