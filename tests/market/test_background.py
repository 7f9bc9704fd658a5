import pytest

from reviews.market.background import one_ahead


@pytest.mark.parametrize("count", [0, 1, 2, 5])
def test_each_item_comes_with_its_result_in_order(count):
    assert list(one_ahead(str, range(count))) == [(number, str(number)) for number in range(count)]


def test_a_failure_is_raised_at_its_own_item():
    results = one_ahead(int, ["1", "x", "3"])
    assert next(results) == ("1", 1)
    with pytest.raises(ValueError, match="'x'"):
        next(results)
