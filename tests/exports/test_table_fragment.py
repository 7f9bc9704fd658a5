from django.template.loader import render_to_string

from calculation.messages import verbatim
from calculation.tables import Column, ColumnKind, Table
from reviews.market.models import Security

COLUMNS = (Column("code", verbatim("Stock"), ColumnKind.STOCK), Column("gap", verbatim("Gap"), ColumnKind.SIGNED))


def shown(*rows):
    return render_to_string("exports/table.html", {"table": Table("t", verbatim("<Gaps>"), COLUMNS, rows)})


def test_stocks_get_their_names_in_one_query_and_numbers_their_form(db, django_assert_num_queries):
    Security.objects.create(code="1301", name="Aoba Foods")
    with django_assert_num_queries(1):
        html = shown({"code": "1301", "gap": "1500.5"}, {"code": "1302"})
    assert "Aoba Foods" in html
    assert '<td class="num">+1,500.5</td>' in html
    assert "&lt;Gaps&gt;" in html


def test_a_table_without_rows_says_so():
    assert "None." in shown()
