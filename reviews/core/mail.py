"""What a mail server's refusal means."""

from smtplib import SMTPRecipientsRefused

_PERMANENT = 500


def is_hopeless(error: Exception) -> bool:
    """The address itself is at fault, rather than the server."""
    if isinstance(error, SMTPRecipientsRefused):
        return all(code >= _PERMANENT for code, _ in error.recipients.values())
    return isinstance(error, ValueError) and not isinstance(error, OSError)
