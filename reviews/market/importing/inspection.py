"""Inspecting a draft: the rules that can refuse it, and the checks that keep the warnings true.

A check looks at the facts as the draft would leave them, and what it finds replaces what it found before.
So a warning goes when its cause does, and the order of imports makes no difference.
"""

from collections.abc import Iterable, Iterator

from calculation.messages import Message, Refusal, message
from reviews.core.encoding import digest, to_json
from reviews.market import checks  # noqa: F401 (importing it registers its checks)
from reviews.market.importing.draft import Draft
from reviews.market.importing.registry import CHECKS, RULES, SCOPES, Check, Rule, ScopedCheck, check, rule, scoped_check
from reviews.market.importing.tables import WARNINGS, readable_tables
from reviews.market.models import Values
from reviews.market.models.fact import stated
from reviews.market.suspicions import Suspicion, joined

__all__ = [
    "DELIVERY",
    "Check",
    "Faulty",
    "Rule",
    "ScopedCheck",
    "check",
    "enforce_rules",
    "inspect",
    "rule",
    "scoped_check",
    "warning_scopes",
]

# The scope of warnings about how one delivery was read, which no check can repeat.
DELIVERY = "delivery"
_FAULTS_QUOTED = 30


class Faulty(Refusal):
    """An import refused, with all its faults."""

    def __init__(self, faults: list[Message]) -> None:
        self.faults = faults
        lines = faults[:_FAULTS_QUOTED]
        if faults[_FAULTS_QUOTED:]:
            lines.append(message("There are %(count)s more faults.", count=len(faults) - _FAULTS_QUOTED))
        super().__init__(joined([*lines, message("Nothing was stored.")], "\n"))


def enforce_rules(draft: Draft) -> None:
    readable_tables()  # which finds the other apps' rules and checks too
    if faults := [*draft.faults, *(fault for find_faults in RULES for fault in find_faults(draft))]:
        raise Faulty(faults)


def inspect(draft: Draft) -> Draft:
    """Refuse the draft, or add to it the warnings that it raises and remove those that it settles."""
    enforce_rules(draft)
    found = {scope: list(_rows(scope, each)) for find in CHECKS for scope, each in find(draft)}
    raised = [*_rows(DELIVERY, draft.suspicions), *(row for rows in found.values() for row in rows)]
    keys = {row["key"] for row in raised}
    for row in draft.stored(WARNINGS).values():
        if row["scope"] in found and row["key"] not in keys:
            draft.remove(WARNINGS, row)
    for row in raised:
        draft.put(WARNINGS, row)
    return draft


def warning_scopes() -> list[str]:
    """Every scope under which warnings are stored. Of a scope for each month or stock, its first word."""
    readable_tables()
    return sorted({DELIVERY, *SCOPES})


def _rows(scope: str, suspicions: Iterable[Suspicion]) -> Iterator[Values]:
    for each in suspicions:
        about = {"doubt": each.doubt.value, "code": each.code, "first": each.first, "last": each.last}
        key = digest([scope, each.message, each.code])
        yield stated(about.items()) | {"scope": scope, "key": key, "text": to_json(each.message)}
