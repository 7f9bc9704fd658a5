"""What a mail server's refusal means, by the reply codes of RFC 5321 and the status codes of RFC 3463."""

import re
from collections.abc import Callable
from enum import Enum, auto
from smtplib import SMTPRecipientsRefused

_PERMANENT = 500
# A command that is not understood or is out of place, or a demand to sign in first.
_CODES_OF_THE_SESSION = {500, 502, 503, 504, 530, 534, 535, 538}
_STATUS_OF_THE_RECIPIENT = re.compile(r"[45]\.(1\.([1-6]|10)|2\.\d+)\b")
_STATUS_OF_THE_SITE = re.compile(r"5\.(1\.[78]|7\.(54|57|64))\b")
_WORDS_OF_THE_SITE = re.compile(r"relay|rcpthosts|sender|client|authenticat|helo|ehlo|starttls", re.IGNORECASE)
# A server's policy can bar the site, or only one address.
_POLICY = re.compile(r"^5\.7\.\d+\b|denied|block", re.IGNORECASE)
_ADDRESS = re.compile(r"\S+@\S+")


class Fault(Enum):
    """Why a mail has not gone, which decides whether it is tried again."""

    FINAL = auto()  # This address or this mail is refused for good.
    PASSING = auto()  # The server cannot be reached, or asks to try later.
    SITE = auto()  # The site's settings, or the server's rules for the site, must be put right.
    UNANSWERED = auto()  # The server was handed the mail, and never said whether it took it.


class MailError(OSError):
    """A mail has not gone. With `stops_all`, it failed before the server heard whom it was for."""

    def __init__(self, cause: str, fault: Fault, *, stops_all: bool = False) -> None:
        super().__init__(cause)
        self.fault, self.stops_all = fault, stops_all


def fault_before_recipient(code: int) -> Fault:
    return Fault.SITE if code >= _PERMANENT else Fault.PASSING


def fault_at_recipient(code: int, text: str, takes_others: Callable[[], bool] = lambda: False) -> Fault:
    """Servers keep their objections to the site for this step too, and give them the codes of an unknown address.

    The status code tells the two apart. Many servers send none, which leaves their words. A refusal by policy that
    names no cause is the site's, unless the server `takes_others`.
    """
    words = _ADDRESS.sub("", text)
    if not _STATUS_OF_THE_RECIPIENT.match(text) and (
        code in _CODES_OF_THE_SESSION
        or _STATUS_OF_THE_SITE.match(text)
        or _WORDS_OF_THE_SITE.search(words)
        or (_POLICY.search(words) and not takes_others())
    ):
        return Fault.SITE
    return fault_after_recipient(code)


def fault_after_recipient(code: int) -> Fault:
    return Fault.FINAL if code >= _PERMANENT else Fault.PASSING


def is_hopeless(error: Exception) -> bool:
    """The address or the mail itself is at fault, rather than the server or the site."""
    if isinstance(error, MailError):
        return error.fault is Fault.FINAL
    if isinstance(error, SMTPRecipientsRefused):
        replies = error.recipients.values()
        return all(fault_at_recipient(code, text.decode(errors="replace")) is Fault.FINAL for code, text in replies)
    return isinstance(error, ValueError) and not isinstance(error, OSError)
