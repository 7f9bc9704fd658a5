import pytest

# Strike each as it passes. This file goes with the last.
FAILING = {
    #
    #
    #
    #
    #
    #
    #
    #
    #
    #
}


def pytest_itemcollected(item):
    if item.name in FAILING:
        item.add_marker(pytest.mark.xfail(strict=False))
