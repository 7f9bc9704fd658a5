"""By default each office lives a few short, seeded lives. docs/development.md says how to make a long run."""

import sys
from collections import Counter

import pytest
from hypothesis import HealthCheck, Phase, seed, settings
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants
from hypothesis.stateful import run_state_machine_as_test

from tests.life.machines import PunctualOffice, UnreliableOffice


@pytest.fixture(autouse=True)
def _seed_alone_decides(monkeypatch):
    """Hypothesis also draws the numbers that it finds in loaded modules, so lives would vary with the other tests."""
    monkeypatch.setattr(providers, "_get_local_constants", Constants)
    providers.CONSTANTS_CACHE.cache.clear()


@pytest.mark.parametrize("office", [PunctualOffice, UnreliableOffice])
def test_what_must_always_be_true_is_true_after_every_step(office, cast, time_machine, pytestconfig):
    totals = Counter()
    run = settings(
        max_examples=pytestconfig.getoption("--lives"),
        stateful_step_count=pytestconfig.getoption("--life-steps"),
        deadline=None,
        database=None,
        # A life takes too long to shrink. Its steps are printed as they were.
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    machine = seed(pytestconfig.getoption("--life-seed"))(lambda: office(cast, time_machine, totals))
    try:
        run_state_machine_as_test(machine, settings=run)
    finally:
        sys.stdout.write(f"\n{office.__name__}: {dict(totals)}\n")
    assert min(totals["closes"], totals["stories"], totals["notices"]) > 0
