import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest

from reviews.market import arrays


@pytest.mark.parametrize(
    ("column", "values"),
    [
        (pa.array([9.0, 1.5, None, 2.0])[1:], [1.5, np.nan, 2.0]),
        (pa.array([True] * 9 + [False, None, True])[9:], [False, False, True]),
        (pa.chunked_array([[1], [2]], pa.date32()), [1, 2]),
    ],
)
def test_a_column_becomes_an_array_whatever_its_offset_nulls_and_chunks(column, values):
    np.testing.assert_array_equal(arrays.to_numpy(column), values)


def test_arrays_and_texts_become_columns():
    assert arrays.to_arrow(np.arange(6.0)[::2]).to_pylist() == [0, 2, 4]
    assert arrays.to_arrow(np.arange(10) > 8).to_pylist() == [False] * 9 + [True]
    assert arrays.texts(["見本", "", "a"]).to_pylist() == ["見本", None, "a"]


def test_reading_clean_prices_does_not_import_pandas():
    code = (
        "import sys; from reviews.market.reading import Source, read_sources\n"
        "reading = read_sources([Source('a.csv', b'date,code,close\\n2026-01-05,7203,5\\n2026-01-06,7203,\\n')])\n"
        "print(len(reading.tables[0]), 'pandas' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "2 False\n"


def test_columns_with_dictionaries_of_their_own_get_one_sorted_numbering():
    words, places = arrays.shared_dictionary([pa.array(each).dictionary_encode() for each in (["c", "a"], ["b", "c"])])
    assert (words, [each.tolist() for each in places]) == (["a", "b", "c"], [[2, 0], [1, 2]])
