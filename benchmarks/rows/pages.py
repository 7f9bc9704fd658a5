"""The ranking, proposal and index pages, against Django admin's list of as many rows."""

from typing import Any

from benchmarks.processes import Failure, trial
from benchmarks.table import Line, seconds, speed
from benchmarks.workspace import Workspace


def measure(workspace: Workspace) -> list[Line]:
    small = _pages(workspace, small=True)
    usual = _pages(workspace, small=workspace.sizes.small_demo)
    return [_line(name, page, small[name]["queries"]) for name, page in usual.items()]


def _pages(workspace: Workspace, *, small: bool) -> Any:
    with workspace.copy_of(workspace.demo(small=small)) as home:
        return trial("pages", home).report


def _line(name: str, page: dict[str, Any], queries_when_small: int) -> Line:
    if page["rows"] != page["admin_rows"]:
        raise Failure(f"The admin lists {page['admin_rows']} rows beside the {name} page's {page['rows']}.")
    return Line(
        f"{name} page, {page['rows']:,} rows",
        f"{seconds(page['seconds'])} ({seconds(page['first'])} on a process’s first visit)",
        f"Django admin: {seconds(page['admin_seconds'])}",
        f"{speed(page['seconds'], page['admin_seconds'])}; {page['queries']} queries, "
        f"{queries_when_small} in the small demo",
        "no slower; queries do not grow",
        page["seconds"] <= page["admin_seconds"] and page["queries"] <= queries_when_small,
    )
