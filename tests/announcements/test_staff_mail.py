from django.core import mail

from reviews.announcements.mail import outbox, staff
from reviews.committee.services import advising, approving
from reviews.levels.closing import close_all
from reviews.market.loading import import_tables
from tests.announcements.notices import addition, propose


def told():
    mail.outbox.clear()
    outbox.send_due()
    return sorted(letter.to[0].partition("@")[0] for letter in mail.outbox)


def test_each_person_hears_when_their_turn_comes_and_learns_nothing_from_the_mail(office):
    letters = set()

    def heard():
        names = told()
        letters.update((letter.subject, letter.body) for letter in mail.outbox)
        return names

    review = office.calculated_review()
    assert heard() == ["staff"]
    office.check(review)
    assert heard() == ["committee"]
    advising.record_opinion(office.member, review, review.revision_number, "support")
    assert heard() == ["approver"]
    approving.send_back(office.approver, review, review.revision_number, "Look again")
    assert heard() == ["staff"]
    [(subject, body)] = letters
    assert subject == "Something waits for you on Index Desk"
    assert "Nikkei" not in body
    assert "proposals/" not in body


def test_a_near_deadline_brings_one_reminder_each_morning(march, cast, time_machine):
    propose(addition())
    heard = []
    for moment in ("03-05 09:00", "03-16 07:00", "03-16 08:00", "03-16 15:00", "03-17 08:00"):
        time_machine.move_to(f"2026-{moment} +09:00")
        staff.remind_of_deadlines()
        heard.append(told())
    assert heard == [[], [], ["approver", "staff"], [], ["approver", "staff"]]


def test_a_held_close_is_mailed_to_staff_in_their_language(market, cast):
    cast["staff"].language = "ja"
    cast["staff"].save()
    import_tables(prices="date,code,close\n2026-03-05,6674,100000\n")
    close_all()
    assert told() == ["staff"]
    assert "対応" in mail.outbox[0].subject


def test_mail_does_not_pile_up_for_one_person_while_none_goes_out(march, cast):
    for _ in range(3):
        staff.tell([cast["staff"]])
    assert told() == ["staff"]
