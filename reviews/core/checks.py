"""What `indexdesk check --deploy` asks beyond Django's own checks."""

from django.core import checks

from reviews.core import mailer
from reviews.core.mail import Fault, MailError


@checks.register("mail", deploy=True)
def mail_can_be_sent(**_: object) -> list[checks.CheckMessage]:
    try:
        mailer.rehearse()
    except MailError as error:
        if error.fault is Fault.SITE:
            hint = "Check INDEXDESK_MAIL_FROM and INDEXDESK_MAIL_URL, and that the server relays for this site."
            return [checks.Error(f"Mail cannot be sent: {error}", hint=hint, id="indexdesk.E001")]
        if error.stops_all:
            return [checks.Warning(f"The mail server is not available: {error}", id="indexdesk.W001")]
    return []
