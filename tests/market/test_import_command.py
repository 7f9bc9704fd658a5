from datetime import date

import pytest
from django.core.management import CommandError, call_command

from reviews.market.known import load_facts
from reviews.market.models import Import
from tests.market.helpers import SECURITIES, closes, listed_issues

pytestmark = pytest.mark.django_db


@pytest.fixture
def run(tmp_path, capsys):
    def run(*flags, **files):
        for name, text in files.items():
            (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
        call_command("import", str(tmp_path), *flags)
        return capsys.readouterr()

    return run


def test_results_go_to_standard_output_and_warnings_to_standard_error(run):
    printed = run(list=SECURITIES, prices=closes(100, None, 100))
    assert "Prices: 2 new" in printed.out
    assert "No stock has a price on 2025-06-03" in printed.err
    assert "Nothing was new." in run().out


def test_a_dry_run_stores_nothing(run):
    assert "Prices: 1 new" in run("--dry-run", prices=closes(100)).out
    assert not Import.objects.exists()


def test_an_open_question_names_the_flag_that_answers_it(run):
    with pytest.raises(CommandError, match=r"Answer with --designation \(.*alert"):
        run(list="code,designation_date\n1111,2025-06-03\n")
    run("--designation", "alert")
    assert load_facts().designations[0].designation == "alert"


def test_columns_can_be_mapped_with_flags(run):
    columns = ["--column=date=Tag", "--column=code=Wert", "--column=close=Schluss"]
    run("--table=prices", *columns, feed="Tag,Wert,Schluss\n2025-06-02,1111,100\n")
    assert load_facts().price("1111", date(2025, 6, 2)) == 100


def test_the_date_that_a_list_holds_from_is_a_recorded_choice(run):
    run("--date=2025-05-01", data_j=listed_issues(20250630, 1111))
    assert load_facts().is_listed("1111", date(2025, 5, 1))
    assert [str(choice.answer) for choice in Import.objects.get().report.choices] == ["2025-05-01"]


def test_absences_are_confirmed_only_on_request(run):
    run(list=SECURITIES, data_j=listed_issues(20250630, 1111, 3333))
    assert load_facts().is_listed("2222", date(2025, 6, 30))
    run("--confirm-absent")
    assert not load_facts().is_listed("2222", date(2025, 6, 30))


def test_a_missing_path_is_refused_by_name():
    with pytest.raises(CommandError, match="nowhere"):
        call_command("import", "nowhere")
