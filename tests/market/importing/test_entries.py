from datetime import date

import pytest

from calculation.messages import Refusal
from reviews.market.importing import entries
from reviews.market.importing.tables import ACTIONS, CLOSURES, DESIGNATIONS
from reviews.market.known import load_facts
from reviews.market.loading import import_tables
from reviews.market.models import Action, Designation
from tests.market.helpers import ALERT, SPLIT, delivery

pytestmark = pytest.mark.usefixtures("securities")
ENTRY = {"code": "1111", "designation": "alert", "designated_on": date(2025, 6, 3)}
MOVED = ENTRY | {"designated_on": date(2025, 6, 5)}


def test_a_correction_keeps_the_ref_though_the_date_moves(staff):
    entries.enter(staff, DESIGNATIONS, ENTRY)
    entries.correct(staff, DESIGNATIONS, Designation.objects.get(), MOVED, "Misread")
    (alert,) = load_facts().designations
    assert (alert.designated_on, alert.ref) == (date(2025, 6, 5), "1111-designated-alert-2025-06-03")


def test_a_new_fact_on_the_vacated_date_gets_a_ref_of_its_own(staff):
    entries.enter(staff, DESIGNATIONS, ENTRY)
    entries.correct(staff, DESIGNATIONS, Designation.objects.get(), MOVED, "Misread")
    entries.enter(staff, DESIGNATIONS, ENTRY)
    assert len({each.ref for each in load_facts().designations}) == 2


def test_a_correction_can_clear_a_cell(staff):
    entries.enter(staff, DESIGNATIONS, ENTRY | {"lifted_on": date(2025, 7, 1)})
    entries.correct(staff, DESIGNATIONS, Designation.objects.get(), ENTRY, "Not lifted after all")
    assert load_facts().designations[0].lifted_on is None


def test_the_same_entry_twice_is_refused(staff):
    entries.enter(staff, DESIGNATIONS, ENTRY)
    with pytest.raises(Refusal, match="already on file"):
        entries.enter(staff, DESIGNATIONS, ENTRY)


def test_a_correction_from_a_stale_page_is_refused(staff):
    import_tables(designations=ALERT)
    opened = Designation.objects.get()
    entries.cancel(staff, DESIGNATIONS, opened, "Wrong stock")
    with pytest.raises(Refusal, match="while you had it open"):
        entries.correct(staff, DESIGNATIONS, opened, MOVED, "Misread")
    assert load_facts().designations == ()


def test_a_feed_that_still_carries_a_cancelled_row_does_not_bring_it_back(staff):
    import_tables(actions=SPLIT)
    entries.cancel(staff, ACTIONS, Action.objects.get(), "Called off")
    stored, report = delivery(actions=SPLIT).store()
    assert stored is None
    assert "cancelled “1111 split 2025-06-04” by hand" in str(report.warnings[0].examples[0])


def test_only_staff_enter_facts(cast):
    with pytest.raises(Refusal, match="role"):
        entries.enter(cast["auditor"], DESIGNATIONS, ENTRY)


def test_a_closure_on_a_sunday_is_refused(staff):
    with pytest.raises(Refusal, match="already knows"):
        entries.enter(staff, CLOSURES, {"date": date(2025, 6, 1), "kind": "closure"})
