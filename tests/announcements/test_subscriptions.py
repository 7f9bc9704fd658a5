import re
from datetime import timedelta

import pytest
from django.core import mail
from django.test import Client

from reviews.announcements.mail.outbox import send_due
from reviews.announcements.models import OutgoingMail, Subscription
from reviews.announcements.office import change_letterhead
from tests.announcements.kinds import LETTERHEAD
from tests.announcements.notices import addition, propose, publish

READER = "reader@example.com"


def received():
    mail.outbox.clear()
    send_due()
    return list(mail.outbox)


def link_in(letter):
    return re.findall(r"https?://[^/\s]+(/\S+)", letter.body)[-1]


def ask(client, email=READER, indices=("nikkei225",), language="en"):
    return client.post("/announcements/subscribe/", {"email": email, "indices": indices, "language": language})


def subscribe(client, **choices):
    ask(client, **choices)
    client.post(link_in(received()[0]))


def test_nothing_is_sent_until_the_button_behind_the_link_is_pressed(review, client):
    ask(client)
    assert READER in client.get(link_in(received()[0])).text
    publish(review)
    assert received() == []


def test_a_subscriber_gets_the_notices_of_their_indices_in_their_language(review, client):
    subscribe(client, language="ja")
    publish(review)
    publish(propose(addition(), index="bank-top10"))
    [letter] = received()
    assert letter.to == [READER]
    assert "定期見直し" in letter.subject
    assert "採用  285A アオバメモリ" in letter.body
    assert "/announcements/2026-001/" in letter.body


def test_the_mail_opens_as_the_notice_does_and_names_its_issuer(march, client, cast):
    change_letterhead(cast["staff"], LETTERHEAD)
    subscribe(client)
    publish(propose(addition()))
    [letter] = received()
    assert "The Nikkei 225 will add Aoba Memory (285A) from the open on Wednesday, 1 April 2026" in letter.body
    assert "Example Index Office\nIndex desk" in letter.body


def test_a_line_break_in_a_title_cannot_add_a_header(march, client):
    subscribe(client)
    publish(propose(kind="statement", title="A & B\r\nBcc: other@example.com"))
    [letter] = received()
    assert letter.message()["Subject"] == "Nikkei 225: A & B Bcc: other@example.com"
    assert letter.recipients() == [READER]


def test_new_choices_count_only_once_confirmed_and_old_links_still_lead_out(review, client):
    subscribe(client)
    token = Subscription.objects.get().token
    ask(client, email=READER.upper(), indices=["bank-top10"])
    assert Subscription.objects.get(token=token).indices == ["nikkei225"]
    client.post(link_in(received()[0]))
    assert list(Subscription.objects.values_list("token", "indices")) == [(token, ["bank-top10"])]


def test_one_click_forgets_the_address_even_on_a_site_that_requires_a_login(review, client, settings):
    subscribe(client)
    publish(review)
    [letter] = received()
    assert letter.extra_headers["List-Unsubscribe"].endswith(f"{link_in(letter)}>")
    settings.REQUIRE_LOGIN, mail_program = True, Client(enforce_csrf_checks=True)
    mail_program.get(link_in(letter))
    assert Subscription.objects.exists()
    assert "You are not subscribed" in mail_program.post(link_in(letter)).text
    assert not Subscription.objects.exists()
    assert not OutgoingMail.objects.exists()


def test_an_address_cannot_be_flooded_and_the_form_never_tells_who_is_subscribed(march, client):
    assert len({ask(client).url for _ in range(5)}) == 1
    assert len(received()) == 3


def test_a_link_lapses(march, client, time_machine):
    ask(client)
    link = link_in(received()[0])
    time_machine.shift(timedelta(days=3))
    assert client.post(link).status_code == 404


@pytest.mark.parametrize("bad", [{"email": "a@example.com\nBcc: b@example.com"}, {"indices": []}, {"language": "fr"}])
def test_a_faulty_request_is_shown_again_with_its_fault(march, client, bad):
    assert ask(client, **bad).context["form"].errors.keys() == bad.keys()
    assert received() == []
