from decimal import Decimal

import pytest

from calculation.messages import Refusal
from reviews.levels.ticks import read_csv, read_json


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2026-03-06,1111,1,trade", "Row 2 .* not a time"),
        ("2026-03-06T09:00:00,Acme Inc,1,trade", "not a securities code"),
        ("2026-03-06T09:00:00,1111,0,trade", "above zero"),
        ("2026-03-06T09:00:00,1111,NaN,quote", "not a number"),
        ("2026-03-06T09:00:00,1111,1", "not trade, quote or cancel"),
    ],
)
def test_a_bad_row_is_refused_by_number(row, cause):
    with pytest.raises(Refusal, match=cause):
        read_csv(f"time,code,price,kind\n{row}\n".encode())


@pytest.mark.parametrize(("read", "content"), [(read_csv, b"time,code"), (read_csv, b"\xff\xfe"), (read_json, b"{}")])
def test_what_is_no_table_of_ticks_is_refused(read, content):
    with pytest.raises(Refusal, match=r"[Tt]icks"):
        read(content)


def test_a_time_in_another_zone_becomes_tokyos():
    (tick,) = read_json(b'[{"time": "2026-03-06T00:00:03Z", "code": "285A", "price": 0.7, "kind": "trade"}]')
    assert (str(tick.time), tick.price) == ("2026-03-06 09:00:03", Decimal("0.7"))
