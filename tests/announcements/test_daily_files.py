import csv
import io
from datetime import date
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from reviews.announcements.data.files import DAILY_FILES
from reviews.announcements.data.rows import MEANINGS
from reviews.announcements.notice_files import CHANGE_COLUMNS
from reviews.levels.closing import close_all
from reviews.market.loading import import_tables
from tests.announcements.notices import addition, cap, deletion, propose, publish

FILES = "/announcements/files/nikkei225"


def read(client, address, *columns):
    response = client.get(f"{FILES}/{address}")
    assert response.status_code == 200, response.text
    rows = csv.DictReader(io.StringIO(response.content.decode("utf-8-sig")))
    return [" ".join(row[column] for column in columns) for row in rows]


def test_the_closing_file_weighs_the_days_constituents(market, client):
    assert read(client, "2026-03-04/closing.csv", "date", "code", "factor", "price", "weight") == [
        "2026-03-04 1301 1.0 1000 10.000000",
        "2026-03-04 6674 1.0 1000 10.000000",
        "2026-03-04 6857 8.0 1000 80.000000",
    ]
    assert read(client, "2026-03-02/closing.csv", "code") == ["1301", "6857"]


def test_the_opening_file_has_the_next_business_days_list_and_base_prices(market, client):
    assert read(client, "2026-03-04/opening.csv", "date", "code", "price")[0] == "2026-03-05 1301 800"
    assert read(client, "2026-03-02/opening.csv", "code") == ["1301", "6674", "6857"]
    assert read(client, "2026-02-27/opening.csv", "date") == ["2026-03-02"] * 2


def test_the_pro_forma_and_the_coming_changes_show_a_notice_at_once(market, client):
    publish(propose(addition(), deletion(), cap()))
    assert read(client, "latest/pro-forma.csv", "date", "code", "quantity", "price", "price_date") == [
        "2026-04-01 1301 1 800 2026-03-04",
        "2026-04-01 285A 0.7 1200 2026-03-04",
        "2026-04-01 6857 7.2 1000 2026-03-04",
    ]
    assert read(client, "latest/changes.csv", "change", "code", "notice", "announced_on") == [
        "add 285A 2026-001 2026-03-05",
        "delete 6674 2026-001 2026-03-05",
        "factor 6857 2026-001 2026-03-05",
    ]


def test_a_past_days_files_know_neither_later_notices_nor_later_prices(market, client, time_machine):
    time_machine.move_to("2026-03-03 06:00 +00:00")
    publish(propose(addition()))
    time_machine.move_to("2026-03-05 06:00 +00:00")
    publish(propose(deletion()))
    # A row of loaded history has no notice, and is public from five business days before its date.
    assert read(client, "2026-03-02/changes.csv", "code", "notice") == ["6674 "]
    assert read(client, "2026-03-03/changes.csv", "code") == ["285A"]
    assert read(client, "2026-03-03/pro-forma.csv", "code", "price")[1:3] == ["285A 1000", "6674 1000"]


def test_changes_on_several_days_each_have_a_pro_forma(market, client):
    publish(propose(addition(), deletion(day=date(2026, 3, 10))))
    assert client.get("/announcements/files/").text.count("pro-forma.csv?effective=") == 2
    assert read(client, "latest/pro-forma.csv?effective=2026-03-10", "code") == ["1301", "6857"]


def test_the_history_joins_loaded_and_published_changes_less_what_was_cancelled(market, client, time_machine):
    publish(review := propose(addition(), deletion(), cap()))
    publish(propose(addition(), cap(), corrects=review))
    time_machine.move_to("2026-04-01 06:00 +00:00")
    assert read(client, "latest/history.csv", "date", "change", "code", "notice") == [
        "2026-03-03 add 6674 ",
        "2026-04-01 add 285A 2026-002",
    ]


def test_levels_run_up_to_the_day(market, client):
    close_all()
    assert read(client, "2026-03-02/levels.csv", "date", "level") == ["2026-02-27 4500.00", "2026-03-02 4500.00"]


def test_the_prices_of_a_held_close_are_not_given_out(market, client):
    import_tables(prices="date,code,close\n2026-03-05,1301,800\n2026-03-05,6674,100000\n2026-03-05,6857,1000\n")
    close_all()
    assert client.get(f"{FILES}/2026-03-05/closing.csv").status_code == 404
    assert set(read(client, "latest/closing.csv", "date")) == {"2026-03-04"}


def test_a_name_that_starts_like_a_formula_stays_text_in_both_formats(market, client):
    assert read(client, "latest/closing.csv", "name")[0] == "'=Sum Foods"
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(client.get(f"{FILES}/latest/closing.xlsx").content))
    assert workbook.get_sheet_by_index(0).to_python()[1][2:6] == ["1301", "=Sum Foods", "和食品", 1.0]


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("2026-03-05/closing.csv", "The close of 2026-03-05 is not published yet."),
        ("2026-03-01/opening.csv", "2026-03-01 is not a business day."),
        ("2026-03-06/changes.csv", "2026-03-06 is still to come."),
        ("2020-01-06/closing.csv", "The record of this index starts on 2026-02-27."),
        ("0001-01-01/closing.csv", "Choose a year from 1949 to 2098."),
        ("2026-02-30/closing.csv", "“2026-02-30” is not a date."),
        ("latest/pro-forma.csv?effective=2026-04-01", "No change for 2026-04-01"),
    ],
)
def test_a_file_that_does_not_exist_says_why(market, client, address, cause):
    response = client.get(f"{FILES}/{address}")
    assert response.status_code == 404
    assert cause in response.text


def test_every_link_on_the_page_leads_to_a_file_even_on_a_closed_day(market, client):
    close_all()
    offers = client.get("/announcements/files/?on=2026-03-01").context["offers"]
    assert [client.get(offer["links"]["CSV"]).status_code for offer in offers] == [200] * len(DAILY_FILES)


def test_an_index_without_data_says_so(market, client):
    assert "No constituents are on record" in client.get("/announcements/files/?index=bank-top10").text


def test_every_column_is_documented():
    docs = Path(__file__).parents[2] / "docs"
    manual = "".join((docs / page).read_text(encoding="utf-8") for page in ("notices.md", "daily-files.md"))
    columns = {column for file in DAILY_FILES.values() for column in file.columns}
    assert columns == MEANINGS.keys()
    assert [column for column in (*columns, *CHANGE_COLUMNS) if f"`{column}`" not in manual] == []
