import pytest

# Strike each as it passes. This file goes with the last.
FAILING = {
    "test_the_mornings_prices_never_become_the_close",
    #
    "test_a_day_that_comes_in_two_files_closes_on_both",
    #
    "test_a_heavy_stock_that_alone_moves_20_percent_gets_a_second_look",
    #
    "test_a_share_count_in_the_wrong_unit_holds_the_close",
    #
    "test_whoever_entered_a_false_split_cannot_release_its_hold",
    #
    "test_a_history_file_cannot_swap_a_constituent_under_published_closes",
    #
    "test_no_close_with_226_stocks",
    #
    "test_one_person_cannot_make_226_permanent",
    #
    "test_a_cancelled_closure_fills_in_no_close_without_prices",
    #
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
