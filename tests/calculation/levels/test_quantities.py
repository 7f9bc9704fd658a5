from decimal import Decimal
from fractions import Fraction

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from calculation.levels.quantities import Quantities

decimals = st.builds("{}e-{}".format, st.integers(0, 10**40), st.integers(0, 30)).map(Decimal)
counts = st.lists(st.integers(0, 2**63 - 1), min_size=3, max_size=3)


@settings(max_examples=50, derandomize=True, deadline=None, database=None)
@given(st.lists(st.tuples(st.integers(0, 2), decimals)), counts)
def test_the_sum_of_products_is_exact_whatever_was_set_before(assignments, counts):
    quantities = Quantities(3)
    for column, quantity in assignments:
        quantities[column] = quantity
    expected = sum(Fraction(quantity) * counts[column] for column, quantity in dict(assignments).items())
    assert quantities.dot(np.array(counts)) == expected
