from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from django.template import Context, Template
from django.utils import translation

from reviews.core import formatting


@pytest.mark.parametrize(
    ("expression", "value", "english", "japanese"),
    [
        ("number", "1234.50", "1,234.50", None),
        ("number:2", Decimal("2.665"), "2.67", None),
        ("number:1", "-0.04", "0.0", None),
        ("number", "123456789012345678901234567890.125", "123,456,789,012,345,678,901,234,567,890.125", None),
        ("number", Decimal("1E+3"), "1,000", None),
        ("number", float("nan"), "–", None),
        ("signed", 3, "+3", None),
        ("signed", -3, "−3", None),
        ("signed:1", "0.04", "0.0", None),
        ("percent:1", 35, "35.0%", None),
        ("percent", None, "–", None),
        ("yen", -1234, "−¥1,234", "−1,234円"),
        ("yen_short", 123_456_000_000, "¥123.5bn", "1,234.6億円"),
        ("yen_short", 950, "¥950", "950円"),
        ("day", datetime(2026, 3, 31, 15, 30, tzinfo=UTC), "2026-04-01", None),
        ("moment", datetime(2026, 3, 31, 15, 30, tzinfo=UTC), "2026-04-01 00:30", None),
        ("weekday", date(2026, 4, 1), "2026-04-01 (Wed)", "2026-04-01 (水)"),
        ("default:''", date(2026, 4, 1), "2026-04-01", None),
    ],
)
def test_figures_are_shown_exactly_in_both_languages(expression, value, english, japanese):
    template = Template("{{ value|" + expression + " }}")

    assert template.render(Context({"value": value})) == english
    with translation.override("ja"):
        assert template.render(Context({"value": value})) == (japanese or english)


@pytest.mark.parametrize(
    ("amount", "expected"),
    [
        (24_787_067_000_000, "24兆7,871億円"),
        (1_999_990_000_000, "2兆円"),
        (49_999_000_000, "499億9,900万円"),
        (50_000_000_000, "500億円"),
        (0, "0円"),
    ],
)
def test_a_sum_in_a_japanese_sentence_has_its_two_largest_units(amount, expected):
    assert formatting.japanese_yen(amount) == expected
