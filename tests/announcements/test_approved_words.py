"""An approval covers the notice's words, whatever changes them afterwards."""

from datetime import datetime

import pytest

from calculation.messages import Refusal
from reviews.announcements.models import Notice
from reviews.announcements.previews import draft_of
from reviews.committee.models import Approval
from reviews.committee.releasing import release, release_due
from reviews.committee.services import approving, publishing
from reviews.committee.services.covering import write_covering_paragraph
from reviews.committee.wording import words_digest
from reviews.core import audit
from reviews.core.clock import TOKYO
from reviews.operations.verification.sign_off import approval_faults
from tests.announcements import kinds
from tests.support.desk import BANKS, code

AT_FOUR = datetime(2026, 3, 5, 16, tzinfo=TOKYO)


def cover(office, proposal, by=None):
    write_covering_paragraph(by or office.staff, proposal, proposal.revision_number, {"en": "A word.", "ja": "一言。"})


def rename(office, _proposal, day="2026-03-05"):
    office.learn("nikkei225", securities=[{"date": day, "code": code(3), "name_ja": "改名"}])


def fill_in_the_office_page(office, _proposal):
    kinds.fill_in_the_office_page(office)


def schedule(office, *proposals, moment=AT_FOUR):
    publishing.schedule_release(office.staff, {proposal: proposal.revision_number for proposal in proposals}, moment)


def state_of(proposal):
    proposal.refresh_from_db()
    return proposal.state


@pytest.fixture
def removal(office):
    return office.approve(kinds.alert(office, "nikkei225"))


@pytest.mark.parametrize("reword", [cover, rename, fill_in_the_office_page])
def test_other_words_need_approving_again_and_the_checks_and_opinions_stay(office, removal, reword):
    schedule(office, removal)
    reword(office, removal)

    assert (state_of(removal), removal.release_at) == ("checked", None)
    assert "words changed" in str(audit.entries_about(removal).get(action="proposal.approval_cancelled").message)
    approving.approve(office.approver, removal, removal.revision_number)
    approved = draft_of([removal]).contents()
    publishing.publish(office.staff, {removal: removal.revision_number})
    assert Notice.objects.get().content.letter == approved["en"].letter


def test_a_step_that_leaves_the_words_alone_leaves_the_approval(office, removal):
    write_covering_paragraph(office.staff, removal, removal.revision_number, {"en": " "})
    office.learn("nikkei225", securities=[{"date": "2026-03-05", "code": code(99), "name": "Not in the notice"}])
    rename(office, removal, "2026-10-01")
    assert state_of(removal) == "approved"


def test_a_name_that_changes_overnight_stops_the_scheduled_notice(office, removal, travel):
    rename(office, removal, "2026-03-06")
    schedule(office, removal, moment=AT_FOUR.replace(day=6))
    travel("2026-03-06T16:00")
    assert (release_due(), state_of(removal), Notice.objects.count()) == (False, "checked", 0)


def test_publication_itself_refuses_words_that_were_not_approved(office, removal):
    removal.covering_paragraphs.create(texts={"en": "Slipped in."}, written_by=office.staff)
    with pytest.raises(Refusal, match="words have changed since they were approved"):
        release(office.staff, [removal])


def test_nobody_approves_words_that_changed_after_their_page_was_loaded(office):
    removal = office.make_ready(kinds.alert(office, "nikkei225"))
    seen = words_digest(removal)
    cover(office, removal)
    with pytest.raises(Refusal, match="since your page was loaded"):
        approving.approve(office.approver, removal, removal.revision_number, words=seen)


def test_whoever_wrote_the_covering_paragraph_cannot_approve_it(office, removal):
    office.approver.set_roles(["staff", "approver"])
    cover(office, removal, by=office.approver)
    with pytest.raises(Refusal, match="You wrote"):
        approving.approve(office.approver, removal, removal.revision_number)


def test_verify_finds_an_approval_whose_words_were_swapped(removal):
    assert list(approval_faults(removal)) == []
    Approval.objects.update(words="0" * 64)
    assert [str(fault) for fault in approval_faults(removal)] == [
        "The approval of revision 1 is not the one in the log."
    ]


def test_an_approval_of_the_first_release_stands_until_the_words_change(office, removal):
    Approval.objects.update(words="")
    office.scan("nikkei225")
    assert state_of(removal) == "approved"
    Approval.objects.update(words="")
    cover(office, removal)
    assert state_of(removal) == "checked"


class TestTwoRemovalsFromOneIndex:
    @pytest.fixture
    def removals(self, office):
        removals = [kinds.alert(office, "banks-high-dividend", bank) for bank in BANKS[:2]]
        cover(office, removals[0])
        return [office.approve(removal) for removal in removals]

    def test_a_shared_notice_holds_each_approved_part_and_counts_for_both(self, office, removals):
        approved = [draft_of([removal]).content().letter for removal in removals]
        previewed = draft_of(removals).content().letter
        publishing.publish(office.staff, {removal: removal.revision_number for removal in removals})

        letter = Notice.objects.get().content.letter
        assert letter == previewed
        assert letter.parts == (*approved[0].parts, *approved[1].parts)
        assert ["14 constituents" in alone.closing[0] for alone in approved] == [True, True]
        assert letter.closing == ("From 11 March 2026, 13 constituents remain.",)

    def test_one_that_loses_its_approval_leaves_the_other_to_go_out_alone(self, office, removals, travel):
        schedule(office, *removals)
        cover(office, removals[1])
        travel("2026-03-05T16:00")
        release_due()
        assert [state_of(removal) for removal in removals] == ["published", "checked"]
        assert "14 constituents" in Notice.objects.get().content.letter.closing[0]

    def test_the_second_notice_never_goes_out_with_the_count_from_before_the_first(self, office, removals):
        publishing.publish(office.staff, {removals[0]: removals[0].revision_number})
        office.scan("banks-high-dividend")
        assert state_of(removals[1]) == "checked"
        assert "13 constituents" in draft_of(removals[1:]).content().letter.closing[0]
