"""Handing mail to the mail server. Everything that the site sends goes through here.

Django's backend opens the connection. The conversation is held here, since a failure's meaning depends on its step.
"""

import smtplib
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from email.utils import parseaddr
from typing import Self

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.base import BaseEmailBackend
from django.core.mail.backends.smtp import EmailBackend as SmtpBackend
from django.core.mail.message import sanitize_address

from reviews.core.mail import (
    Fault,
    MailError,
    fault_after_recipient,
    fault_at_recipient,
    fault_before_recipient,
    is_hopeless,
)

_ACCEPTED = {250, 251}
# An address outside the office, in a domain that is reserved for examples.
_OUTSIDER = "postmaster@example.com"


class Mailer:
    """Sends over as few connections as it can. Threads may share one, and each then gets a connection of its own."""

    def __init__(self) -> None:
        self._idle: list[BaseEmailBackend] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        while self._idle:
            _close(self._idle.pop())

    def send(self, message: EmailMessage) -> None:
        """Send a mail to its one recipient, or raise `MailError`.

        Servers limit a connection's mails, errors and idle time, and say so with 421, with another code, or by hanging
        up. So what fails on a used connection is tried at once on a new one, unless that could make a second copy.
        """
        if used := self._take_idle():
            try:
                self._send_over(used, message)
            except MailError as error:
                if is_hopeless(error) or error.fault is Fault.UNANSWERED:
                    raise
            else:
                return
        self._send_over(get_connection(), message)

    def _take_idle(self) -> BaseEmailBackend | None:
        try:
            return self._idle.pop()
        except IndexError:
            return None

    def _send_over(self, backend: BaseEmailBackend, message: EmailMessage) -> None:
        try:
            _hand_over(backend, message)
        except MailError:
            _close(backend)
            raise
        self._idle.append(backend)


def sender() -> str:
    """The sender's bare address. It raises `MailError` if the setting is not one address."""
    with suppress(ValueError):
        _name, address = parseaddr(sanitize_address(settings.DEFAULT_FROM_EMAIL, settings.DEFAULT_CHARSET))
        if "@" in address:
            return address
    cause = 'INDEXDESK_MAIL_FROM must be one address. Quote a name with a comma: "Indices, Inc." <desk@example.com>'
    raise MailError(cause, Fault.SITE, stops_all=True)


def rehearse() -> None:
    """Go through a mail to an outsider, and stop short of sending it. It raises what a real one would."""
    address, backend = sender(), get_connection()
    if isinstance(backend, SmtpBackend):
        try:
            _name_recipient(_begin(backend, address), _OUTSIDER)
        finally:
            _close(backend)


def _hand_over(backend: BaseEmailBackend, message: EmailMessage) -> None:
    address = sender()
    try:
        (recipient,) = (sanitize_address(to, settings.DEFAULT_CHARSET) for to in message.recipients())
        content = message.message().as_bytes(linesep="\r\n")  # type: ignore[call-arg]
    except ValueError as error:
        raise MailError(str(error), Fault.FINAL) from error
    if isinstance(backend, SmtpBackend):
        server = _begin(backend, address)
        _name_recipient(server, recipient)
        _send_content(server, content)
    else:
        with _stopping_all():
            backend.open()
            backend.send_messages([message])


def _begin(backend: SmtpBackend, address: str) -> smtplib.SMTP:
    with _stopping_all():
        backend.open()
        server = backend.connection
        if server is None:
            raise smtplib.SMTPServerDisconnected
        server.ehlo_or_helo_if_needed()
        _require_acceptance(*server.mail(address))
        return server


def _name_recipient(server: smtplib.SMTP, recipient: str) -> None:
    try:
        _require_acceptance(*server.rcpt(recipient))
    except smtplib.SMTPResponseException as reply:
        fault = fault_at_recipient(reply.smtp_code, _text(reply), lambda: _takes_an_outsider(server))
        raise MailError(_quoted(reply), fault) from reply
    except OSError as error:
        raise MailError(str(error), Fault.PASSING) from error


def _takes_an_outsider(server: smtplib.SMTP) -> bool:
    """Nothing is sent to that address: after a refusal, the connection is closed."""
    try:
        return server.rcpt(_OUTSIDER)[0] in _ACCEPTED
    except OSError:
        return False


def _send_content(server: smtplib.SMTP, content: bytes) -> None:
    """A server may scan or deliver a mail before it answers, and hanging up on it then would make a second copy."""
    _set_timeout(server, settings.EMAIL_DATA_TIMEOUT)
    try:
        _require_acceptance(*server.data(content))
    except smtplib.SMTPResponseException as reply:
        raise MailError(_quoted(reply), fault_after_recipient(reply.smtp_code)) from reply
    except OSError as error:
        raise MailError(str(error), Fault.UNANSWERED) from error
    finally:
        _set_timeout(server, settings.EMAIL_TIMEOUT)


@contextmanager
def _stopping_all() -> Iterator[None]:
    """For the steps that are the same for every mail: connecting, TLS, signing in and naming the sender."""
    try:
        yield
    except smtplib.SMTPResponseException as reply:
        raise MailError(_quoted(reply), fault_before_recipient(reply.smtp_code), stops_all=True) from reply
    except (smtplib.SMTPServerDisconnected, ssl.SSLEOFError) as error:
        raise MailError(str(error), Fault.PASSING, stops_all=True) from error
    except (smtplib.SMTPException, ssl.SSLError, ValueError) as error:
        raise MailError(str(error), Fault.SITE, stops_all=True) from error
    except OSError as error:
        raise MailError(str(error), Fault.PASSING, stops_all=True) from error


def _require_acceptance(code: int, text: bytes) -> None:
    if code not in _ACCEPTED:
        raise smtplib.SMTPResponseException(code, text)


def _quoted(reply: smtplib.SMTPResponseException) -> str:
    return f"{reply.smtp_code} {_text(reply)}"


def _text(reply: smtplib.SMTPResponseException) -> str:
    text = reply.smtp_error if isinstance(reply.smtp_error, str) else reply.smtp_error.decode(errors="replace")
    # It is stored, and PostgreSQL takes no null character.
    return text.replace("\0", "")


def _set_timeout(server: smtplib.SMTP, seconds: float | None) -> None:
    if server.sock:
        server.sock.settimeout(seconds)


def _close(backend: BaseEmailBackend) -> None:
    with suppress(OSError):
        backend.close()
