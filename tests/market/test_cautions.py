from datetime import date

import pytest

from reviews.market.cautions import import_cautions
from reviews.market.loading import import_tables
from tests.market.helpers import ALERT, SPLIT, closes

pytestmark = pytest.mark.usefixtures("securities")
JUNE = date(2025, 6, 1), date(2025, 6, 30)


def keys(delivery, codes, span=JUNE):
    return [caution.key for caution in import_cautions(delivery.pk, codes, *span)]


def test_a_warning_reaches_only_the_proposals_on_its_stock_and_span():
    loaded = import_tables(prices=closes(100, 100, 50))
    assert keys(loaded, ["1111"]) == ["import-missing_split"]
    assert keys(loaded, ["2222"]) == []
    assert keys(loaded, ["1111"], (date(2025, 7, 1), date(2025, 7, 31))) == []


def test_gaps_and_unknown_codes_concern_every_stock():
    loaded = import_tables(prices=closes(100, None, 100), designations=ALERT.replace("1111", "1112"))
    assert keys(loaded, ["2222"]) == ["import-unknown_code", "import-missing_days"]


def test_a_settled_warning_still_stands_for_a_run_pinned_before():
    loaded, mended = import_tables(prices=closes(100, 100, 50)), import_tables(actions=SPLIT)
    assert (keys(loaded, ["1111"]), keys(mended, ["1111"])) == (["import-missing_split"], [])


def test_many_warnings_of_a_kind_make_one_caution():
    loaded = import_tables(prices=closes(*[1, 100] * 3))
    (caution,) = import_cautions(loaded.pk, ["1111"], *JUNE)
    assert caution.codes == ("1111",)
    assert str(caution.message).endswith("2 more are listed under Data, Warnings.")
