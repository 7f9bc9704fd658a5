from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.core import audit
from reviews.core.roles import Role
from reviews.indices.editions import approve_edition, edition_in_force, enter_edition, withdraw_edition
from reviews.indices.models import RuleEdition
from reviews.indices.signals import rules_changed
from reviews.indices.situations import current_pin, official_situation, situation_at

NIKKEI = INDICES["nikkei225"]
OCTOBER = date(2026, 10, 1)
SEVEN_SECTORS = {"sector_map": {"Communications": "Information"}}


@pytest.fixture
def enter(cast):
    def enter(values, starts_on=OCTOBER):
        return enter_edition(cast["administrator"], NIKKEI, starts_on, values, "October edition")

    return enter


def notice_on(day):
    return edition_in_force(NIKKEI, day)[NIKKEI.parameters["review_notice"]]


def review(situation, base_date):
    outcome = NIKKEI.reviews.review(situation, base_date)
    (sectors,) = (table for table in outcome.tables if table.key == "sectors")
    return len(sectors.rows), [change.code for change in outcome.changes if change.kind == "add"]


def test_an_edition_counts_once_approved_and_only_from_its_date(cast, enter):
    edition = enter({"review_notice": 15})
    assert notice_on(OCTOBER) == 10
    approve_edition(cast["approver"], edition)
    assert (notice_on(date(2026, 9, 30)), notice_on(OCTOBER)) == (10, 15)
    assert [entry.action for entry in audit.entries_about(edition)] == ["edition.entered", "edition.approved"]


def test_a_seven_sector_edition_changes_octobers_review_while_old_ones_replay_under_their_own(cast, enter, market):
    january, july = date(2026, 1, 30), date(2026, 7, 31)
    approve_edition(cast["approver"], enter({"group_size": 14, "top_rank": 1, "size": 7}, date(2026, 1, 1)))
    pin = current_pin(NIKKEI)
    approve_edition(cast["approver"], enter(SEVEN_SECTORS))
    assert review(official_situation(NIKKEI), july) == (7, ["1007"])
    assert review(official_situation(NIKKEI), january) == (6, [])
    assert review(situation_at(NIKKEI, pin), july) == (6, [])


def test_approval_tells_the_rest_of_the_desk(cast, enter):
    heard, edition = [], enter(SEVEN_SECTORS)

    def listen(edition, **_):
        heard.append(edition)

    rules_changed.connect(listen)
    approve_edition(cast["approver"], edition)
    rules_changed.disconnect(listen)
    assert heard == [edition]


def test_whoever_entered_an_edition_cannot_approve_it(cast, enter):
    cast["administrator"].set_roles(Role)
    with pytest.raises(Refusal, match="someone else must approve"):
        approve_edition(cast["administrator"], enter(SEVEN_SECTORS))


def test_staff_can_neither_enter_nor_approve_nor_withdraw_one(cast, enter):
    edition = enter(SEVEN_SECTORS)
    with pytest.raises(Refusal, match="role"):
        enter_edition(cast["staff"], NIKKEI, OCTOBER, {"top_rank": 70}, "Mine")
    with pytest.raises(Refusal, match="can approve"):
        approve_edition(cast["staff"], edition)
    with pytest.raises(Refusal, match="can withdraw"):
        withdraw_edition(cast["staff"], edition, "No")


def test_an_approved_edition_never_changes(cast, enter):
    edition = enter(SEVEN_SECTORS)
    stale = RuleEdition.objects.get()
    approve_edition(cast["approver"], edition)
    with pytest.raises(Refusal, match="already approved"):
        approve_edition(cast["approver"], stale)
    with pytest.raises(Refusal, match="already approved"):
        withdraw_edition(cast["approver"], edition, "Second thoughts")
    for tamper in (lambda: RuleEdition.objects.update(values={}), RuleEdition.objects.all().delete):
        with pytest.raises(IntegrityError), transaction.atomic():
            tamper()


def test_a_withdrawn_edition_cannot_be_approved(cast, enter):
    edition = enter(SEVEN_SECTORS)
    withdraw_edition(cast["administrator"], edition, "Wrong date")
    with pytest.raises(Refusal, match="withdrawn"):
        approve_edition(cast["approver"], edition)


def test_an_edition_cannot_silently_undo_one_approved_since_it_was_entered(cast, enter):
    first, second = enter(SEVEN_SECTORS), enter({"sector_map": {"Gas": "Energy"}})
    approve_edition(cast["approver"], first)
    with pytest.raises(Refusal, match="another has changed"):
        approve_edition(cast["approver"], second)


def test_only_what_differs_is_stored_and_exactly(enter):
    assert enter({"top_rank": 75, "cap_threshold": Decimal("0.095")}).values == {"cap_threshold": "0.095"}


def test_a_double_click_enters_one_edition(enter):
    enter(SEVEN_SECTORS)
    with pytest.raises(Refusal, match="already waiting"):
        enter(SEVEN_SECTORS)


@pytest.mark.parametrize(
    ("values", "starts_on", "cause"),
    [
        ({"top_rank": 75}, OCTOBER, "Nothing differs"),
        ({"top_rank": 0}, OCTOBER, "at least 1"),
        ({"top_rank": "many"}, OCTOBER, "no value for"),
        ({"colour": 1}, OCTOBER, "no parameter"),
        ({"provisional_sectors": {"Alchemy": "Materials"}}, OCTOBER, "no entry “Alchemy”"),
        ({"top_rank": 70}, date(2020, 1, 1), "the rules start on"),
    ],
)
def test_a_bad_edition_is_refused_with_its_cause(enter, values, starts_on, cause):
    with pytest.raises(Refusal, match=cause):
        enter(values, starts_on)
    assert not RuleEdition.objects.exists()
