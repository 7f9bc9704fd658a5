from decimal import Decimal

from django.urls import reverse

from reviews.committee.models import Proposal
from reviews.levels.models import LedgerEntry, Misstatement
from tests.support.desk import Office

from .conftest import levels, load_and_close, march, prices, release_and_close

MISSED_SPLIT = [{"code": "2222", "action": "split", "date": march(4), "ratio": "1.05"}]


def test_a_corrected_price_leaves_the_published_level_and_shows_the_error_once(closed):
    before = levels()
    load_and_close(prices=prices(3, 112))
    load_and_close(prices=prices(6, 121, 180, 250))
    assert levels() == before | {6: before[5]}
    (wrong,) = Misstatement.objects.get().closes
    assert (wrong.published.date, wrong.error) == (march(3), -1)


def test_a_missed_split_enters_on_the_next_close_with_a_ledger_entry(closed, cast):
    load_and_close(actions=MISSED_SPLIT, prices=prices(6, 121, 180, 250))
    release_and_close(cast["staff"])
    assert (levels()[5], levels()[6]) == ("300.55", "305.31")
    entry = LedgerEntry.objects.get(correction=Misstatement.objects.get(enters_on=march(6)))
    assert (entry.date, entry.old_divisor, entry.new_divisor) == (
        march(6),
        Decimal("1.83333333"),
        Decimal("1.80470987"),
    )


def test_the_notice_takes_the_usual_approval_and_says_what_was_wrong(closed, staff, cast):
    load_and_close(actions=MISSED_SPLIT, prices=prices(6, 121, 180, 250))
    release_and_close(cast["staff"])
    address = Misstatement.objects.get().get_absolute_url()
    assert "−4.76" in staff.get(address).text
    staff.post(
        address, {"explanation": "A split of 2222 was missed.", "explanation_ja": "2222の分割が漏れていました。"}
    )
    proposal = Proposal.objects.get(kind=Proposal.Kind.STATEMENT)
    assert (proposal.is_embargoed, Misstatement.objects.untold().count()) == (True, 0)
    Office(cast).publish(proposal).refresh_from_db()
    staff.logout()
    notice = reverse("announcements:for_decision", args=[proposal.decision_id])
    assert notice in staff.get(reverse("levels:ledger", args=["nikkei225"])).text
    english, japanese = (
        staff.get(notice, follow=True, headers={"Accept-Language": code}).text for code in ("en", "ja")
    )
    assert "A split of 2222 was missed." in english
    assert "Effective date" not in english
    assert "2222の分割が漏れていました。" in japanese
    assert "was published as 300.00. The correct level is 304.76." in english
    assert proposal.effective_date == march(6)


def test_only_staff_can_draft_the_notice(closed, client, cast):
    load_and_close(prices=prices(3, 112))
    client.force_login(cast["auditor"])
    assert client.post(Misstatement.objects.get().get_absolute_url(), {"explanation": "x"}).status_code == 403
    assert not Proposal.objects.exists()
