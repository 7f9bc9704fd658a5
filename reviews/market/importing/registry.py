"""The rules that can refuse a draft and the checks that warn about it, as their modules register them."""

from collections.abc import Callable, Iterable

from calculation.facts import Facts
from calculation.messages import Message
from reviews.market.importing.draft import Draft
from reviews.market.importing.tables import FactTable
from reviews.market.suspicions import Suspicion

Rule = Callable[[Draft], Iterable[Message]]
Check = Callable[[Draft], Iterable[Suspicion]]
StockCheck = Callable[[Facts, str], Iterable[Suspicion]]
ScopedCheck = Callable[[Draft], Iterable[tuple[str, Iterable[Suspicion]]]]

RULES: list[Rule] = []
CHECKS: list[ScopedCheck] = []
SCOPES: set[str] = set()


def rule(find_faults: Rule) -> Rule:
    """Register a reason to refuse a draft. It is asked again under the lock, just before storing."""
    RULES.append(find_faults)
    return find_faults


def scoped_check(find: ScopedCheck) -> ScopedCheck:
    """Register a check that itself picks the scopes to look at again. It names them with `scope_named`."""
    CHECKS.append(find)
    return find


def scope_named(name: str) -> str:
    """Declare a scope, or the first word of several. Warnings are stored under it, so it must never change."""
    SCOPES.add(name)
    return name


def check(*tables: FactTable, scope: str = "") -> Callable[[Check], Check]:
    """Register a check, to be run whenever one of these tables changes. `scope` defaults to the function's name."""

    def register(find: Check) -> Check:
        name = scope_named(scope or find.__name__)
        scoped_check(lambda draft: [(name, find(draft))] if draft.edits_to(*tables) else [])
        return find

    return register


def stock_check(*tables: FactTable, scope: str) -> Callable[[StockCheck], StockCheck]:
    """Register a check of one stock, to be run for each stock whose rows in these tables change."""
    scope_named(scope)

    def register(find: StockCheck) -> StockCheck:
        scoped_check(lambda draft: ((f"{scope} {code}", find(draft.facts, code)) for code in draft.codes_in(*tables)))
        return find

    return register
