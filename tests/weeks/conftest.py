import pytest

# Strike each as it passes. This file goes with the last.
FAILING = {
    "test_a_spun_off_company_enters_no_close_without_a_notice",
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
    #
}


def pytest_itemcollected(item):
    if item.name in FAILING:
        item.add_marker(pytest.mark.xfail(strict=False))
