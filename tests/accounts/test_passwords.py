import io
import re

import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from reviews.accounts import passwords, tasks
from reviews.core import jobs
from reviews.core.models import Job, User
from tests.support.services import MailServer, mail_server_for
from tests.support.site import PASSWORD

NEW = "another long password"


def choose_at(client, link, password=NEW):
    form_page = client.get(link).get("Location", link)
    return client.post(form_page, {"new_password1": password, "new_password2": password})


def ask_for_link(client, email):
    answer = client.post("/accounts/password/forgotten/", {"email": email}, follow=True)
    jobs.run_queued()
    return answer


def test_a_mailed_link_sets_a_password_once_and_ends_other_sessions(
    client, approver, sign_in, is_signed_in, mailoutbox
):
    elsewhere = Client()
    sign_in(using=elsewhere)
    ask_for_link(client, "Approver@example.com")
    link = re.search(r"http://127.0.0.1:8000(\S+)", mailoutbox[0].body)[1]

    choose_at(client, link)

    assert "has been used or has expired" in choose_at(Client(), link, "a third long password").text
    assert not is_signed_in(elsewhere)
    assert sign_in(NEW).status_code == 302


def test_the_answer_does_not_tell_who_has_an_account(client, approver, mailoutbox):
    approver.is_active = False
    approver.save()

    for email in ("nobody@example.com", approver.email):
        assert "If an account has that address" in ask_for_link(client, email).text
    assert mailoutbox == []


def test_the_mail_is_in_the_holders_language(client, approver, mailoutbox):
    approver.language = "ja"
    approver.save()

    ask_for_link(client, approver.email)

    assert "パスワード" in mailoutbox[0].subject


def test_a_new_password_ends_a_lockout(client, approver, sign_in):
    for _ in range(5):
        sign_in("wrong")

    choose_at(client, passwords.choosing_path(approver))

    assert sign_in(NEW).status_code == 302


def test_a_short_password_is_refused(client, approver):
    assert "at least 12 characters" in choose_at(client, passwords.choosing_path(approver), "short").text


def test_changing_a_password_keeps_this_session(client, sign_in, is_signed_in):
    sign_in()

    client.post("/accounts/password/", {"old_password": PASSWORD, "new_password1": NEW, "new_password2": NEW})

    assert is_signed_in()
    assert User.objects.get(username="approver").check_password(NEW)


def test_the_first_administrator_needs_the_printed_link_which_then_dies(client, db):
    link = f"/accounts/setup/{passwords.setup_key()}/"
    fields = {"username": "first", "password1": NEW, "password2": NEW}
    assert "no administrator yet" in client.get("/accounts/login/").text
    assert client.post("/accounts/setup/guess/", fields).status_code == 404

    assert client.post(link, fields).url == "/users/"

    assert Client().post(link, fields | {"username": "second"}).status_code == 404
    assert [(user.username, user.roles) for user in User.objects.all()] == [("first", {"administrator"})]


def printed_path(*words):
    out = io.StringIO()
    call_command(*words, stdout=out)
    return out.getvalue().strip().removeprefix("http://127.0.0.1:8000")


def test_accounts_can_be_added_and_recovered_on_the_server(db):
    choose_at(Client(), printed_path("adduser", "sato", "--role=staff", "--role=approver"))
    choose_at(Client(), printed_path("recoveruser", "sato", "--lost-phone"), PASSWORD)

    assert User.objects.get().roles == {"staff", "approver"}
    assert User.objects.get().check_password(PASSWORD)
    with pytest.raises(CommandError, match="already an account named SATO"):
        call_command("adduser", "SATO", "--role=staff")


def test_a_password_can_be_given_on_standard_input(db, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"short\n{NEW}\n"))
    with pytest.raises(CommandError, match="too short"):
        call_command("adduser", "sato", "--role=staff", "--password-stdin")

    call_command("adduser", "sato", "--role=staff", "--password-stdin")

    assert User.objects.get().check_password(NEW)


@pytest.mark.parametrize(
    ("step", "reply", "state"),
    [
        (b"RCPT", b"550 No such user", "refused"),
        (b"RCPT", b"451 Try later", "running"),
        (b"RCPT", b"554 5.7.1 Relay access denied", "running"),
        (MailServer.END, b"554 5.6.0 Content refused", "refused"),
        (MailServer.END, b"", "refused"),
    ],
)
def test_a_link_is_tried_again_unless_it_is_refused_or_may_have_arrived(approver, settings, step, reply, state):
    with mail_server_for(settings) as server:
        server.answers[step] = reply
        tasks.request_password_link(approver)
        jobs.run_queued()

    assert Job.objects.get().state == state


def test_a_link_that_the_sites_settings_hold_up_shows_why_and_goes_later(transactional_db, cast, client, settings):
    client.force_login(cast["administrator"])
    with mail_server_for(settings) as server:
        server.answers[b"RCPT"] = b"554 5.7.1 Relay access denied"
        tasks.request_password_link(cast["approver"])
        jobs.run_queued()
        assert "tried again: 554 5.7.1 Relay access denied" in client.get("/status/").text

        del server.answers[b"RCPT"]
        Job.objects.update(state=Job.State.QUEUED)
        jobs.run_queued()

    assert len(server.mail_to("approver@example.com")) == 1


def test_asking_again_while_a_link_waits_brings_no_second(approver):
    tasks.request_password_link(approver)
    Job.objects.update(state=Job.State.RUNNING)

    tasks.request_password_link(approver)

    assert Job.objects.count() == 1
