import pytest
from django.template import Context, Template
from django.utils import translation

from reviews.market.loading import import_tables
from reviews.market.names import stock_names

pytestmark = pytest.mark.usefixtures("securities")
PAGE = "{% load stocks %}{% for code in codes %}{% stock code %}{% endfor %}"


def render(codes, **context):
    return Template(PAGE).render(Context({"codes": codes, **context}))


def test_any_number_of_stocks_costs_one_query(django_assert_num_queries):
    with django_assert_num_queries(1):
        page = render(["1111", "2222", "9999"])
    assert "Aoi Steel" in page
    assert "9999" in page


def test_the_name_follows_the_language_and_falls_back_on_the_other():
    import_tables(securities="date,code,name\n2025-01-06,3333,Only English\n")
    with translation.override("ja"):
        assert stock_names(["1111", "3333"]) == {"1111": "葵製鋼", "3333": "Only English"}


def test_a_name_stays_text():
    import_tables(securities="date,code,name\n2025-01-06,3333,<b>Bold</b>\n")
    assert "&lt;b&gt;Bold" in render(["3333"])


@pytest.mark.parametrize(("role", "is_linked"), [("committee", True), ("analyst", False)])
def test_only_insiders_get_a_link(rf, cast, role, is_linked):
    request = rf.get("/")
    request.user = cast[role]
    assert ('href="/stocks/1111/"' in render(["1111"], request=request)) == is_linked
