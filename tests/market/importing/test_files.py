from datetime import date

import pytest

from calculation.messages import Refusal, verbatim
from reviews.core.models import AuditEntry
from reviews.market.importing.previews import affected_work
from reviews.market.known import load_facts
from reviews.market.loading import import_tables
from reviews.market.models import Action, Classification, Import, PriceBlock, Security
from reviews.market.report import StalePreview
from reviews.market.signals import facts_changed, preview_requested
from tests.market.helpers import ALERT, SECURITIES, SPLIT, closes, delivery

pytestmark = pytest.mark.django_db


def test_an_import_is_logged_and_announced(staff):
    heard = []

    def listen(delivery, **_):
        heard.append((delivery, len(load_facts(delivery.pk).codes)))

    facts_changed.connect(listen)
    stored = import_tables(staff, securities=SECURITIES)
    facts_changed.disconnect(listen)
    assert heard == [(stored, 2)]
    assert AuditEntry.objects.get(action="import.files").actor == staff


def test_a_repeat_stores_nothing():
    tables = {"securities": SECURITIES, "actions": SPLIT, "prices": closes(100, 101, 50)}
    import_tables(**tables)
    assert import_tables(**tables) is None
    assert Import.objects.count() == 1


def test_one_fault_stops_every_file_and_is_named_by_its_place():
    with pytest.raises(Refusal, match=r"actions\.csv, row 2, column ratio"):
        import_tables(securities=SECURITIES, prices=closes(100), actions=SPLIT.replace(",2\n", ",two\n"))
    assert not Import.objects.exists()


def test_a_failure_while_storing_leaves_nothing():
    def fail(**_):
        raise OSError

    facts_changed.connect(fail)
    with pytest.raises(OSError):  # noqa: PT011
        import_tables(securities=SECURITIES, prices=closes(100))
    facts_changed.disconnect(fail)
    assert not any(model.objects.exists() for model in (Import, Classification, Security, PriceBlock))


def test_a_restated_row_retires_the_old_one_and_keeps_its_ref():
    import_tables(actions=SPLIT)
    correction = import_tables(actions=SPLIT.replace(",2\n", ",3\n"))
    old, new = Action.objects.order_by("id")
    assert (old.ratio, old.retired_by, new.ratio, new.ref) == (2, correction, 3, old.ref)
    assert [(each.before, each.after) for each in correction.report.differences] == [("2", "3")]


def test_an_empty_cell_leaves_the_stored_value(securities):
    import_tables(securities="date,code,name,market,topix,tse_sector\n2020-01-06,1111,,,no,3450\n")
    profile = load_facts().profile("1111", date(2020, 1, 6))
    assert (profile.name, profile.market, profile.topix, profile.tse_sector) == ("Aoi Steel", "prime", False, "3450")


def test_two_files_may_each_give_part_of_a_row():
    delivery(a="date,code,market\n2020-01-06,1111,prime", b="date,code,tse_sector\n2020-01-06,1111,3450").store()
    assert Classification.objects.values_list("market", "tse_sector").get() == ("prime", "3450")


def test_a_stock_goes_by_its_latest_name_whichever_is_loaded_last():
    import_tables(securities="date,code,name\n2024-04-01,1111,Aoi Holdings\n")
    import_tables(securities=SECURITIES)
    assert Security.objects.values_list("name", "name_ja").get(code="1111") == ("Aoi Holdings", "葵製鋼")


def test_a_preview_counts_what_would_change_and_stores_nothing(securities):
    preview = delivery(list=SECURITIES.replace("Kiri Foods", "Kiri"), alert=ALERT).preview()
    tallies = [(each.new, each.changed, each.unchanged) for each in preview.report.tallies]
    assert tallies == [(0, 1, 1), (1, 0, 0)]
    assert preview.codes == ("1111", "2222")
    assert Import.objects.count() == 1


def test_a_preview_asks_the_other_apps_what_it_affects():
    def answer(codes, **_):
        return [(verbatim(code), "/somewhere/") for code in codes]

    preview_requested.connect(answer)
    affected = affected_work(["1111"])
    preview_requested.disconnect(answer)
    assert affected == [(verbatim("1111"), "/somewhere/")]


def test_a_preview_goes_stale_only_when_its_own_changes_would_differ():
    files = delivery(actions=SPLIT)
    previewed = files.preview().fingerprint
    import_tables(designations=ALERT)
    assert files.preview().fingerprint == previewed
    import_tables(actions=SPLIT.replace(",2\n", ",3\n"))
    with pytest.raises(StalePreview):
        files.store(previewed=previewed)


def test_an_import_overtaken_before_the_lock_is_drawn_up_again():
    def overtake(percent, _step):
        if percent == 90:
            import_tables(prices=closes(200, code="2222"))

    files = delivery(prices=closes(100))
    files.progress = overtake
    files.store()
    assert [load_facts().price(code, date(2025, 6, 2)) for code in ("1111", "2222")] == [100, 200]


def test_a_column_mapping_is_remembered():
    answers = {"table": "prices", "column.date": "Tag", "column.code": "Wert", "column.close": "Schluss"}
    assert not delivery(feed="Tag,Wert,Schluss\n2025-06-02,1111,100\n").reading.is_ready
    delivery(answers, feed="Tag,Wert,Schluss\n2025-06-02,1111,100\n").store()
    delivery(later="Tag,Wert,Schluss\n2025-06-03,1111,101\n").store()
    assert load_facts().price("1111", date(2025, 6, 3)) == 101
