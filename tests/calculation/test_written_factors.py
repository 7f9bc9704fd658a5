from decimal import Decimal

import pytest

from calculation.holdings import Holding
from tests.calculation.events.markets import OPENING, action, bank_top10, choice, designation, nikkei225, on


@pytest.mark.parametrize(
    ("typed", "written"), [("8", "8.0"), ("8.000", "8.0"), ("1E+1", "10.0"), ("0.250", "0.25"), ("0.5", "0.5")]
)
def test_a_loaded_paf_has_one_decimal_and_loses_no_digit(typed, written):
    desk = nikkei225(holdings=[Holding("1001", Decimal(typed), Decimal("0.90"), Decimal(typed))])
    held = desk.situation.holdings(OPENING)["1001"]
    assert [str(each) for each in (held.factor, held.capping_ratio, held.planned_factor)] == [written, "0.9", written]


def test_a_paf_that_staff_type_is_written_alike():
    outcome = nikkei225(designation("1001", "alert", "04-27")).resolve(choice("set_factor", "1007", factor="1"))
    assert [str((each.holding or each.previous).factor) for each in outcome.changes] == ["1.0", "1.0"]


def test_a_weight_factor_gains_no_zeros_from_a_split():
    desk = bank_top10(action("8001", "split", "03-30", "1.50"))
    assert str(desk.situation.holdings(on("03-30"))["8001"].factor) == "750"
