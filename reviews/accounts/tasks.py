from django.conf import settings
from django.contrib.sessions.models import Session
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils import timezone, translation

from calculation.messages import Refusal, message
from reviews.accounts.passwords import choosing_path
from reviews.core.jobs import enqueue, urgent_job
from reviews.core.mail import Fault, MailError, is_hopeless
from reviews.core.mailer import Mailer
from reviews.core.models import Job, User
from reviews.core.sweeps import each_sweep

# With the usual leases, this waits a day for a mail server that is down.
_MAIL_ATTEMPTS = 2880


def request_password_link(user: User) -> None:
    """However often it is asked for while no mail goes out, one link comes."""
    subject = f"password:{user.pk}"
    if not Job.objects.filter(subject=subject, state__in=Job.UNFINISHED).exists():
        enqueue(send_password_link, subject=subject, attempt_limit=_MAIL_ATTEMPTS, user_id=user.pk)


@urgent_job
def send_password_link(job: Job, user_id: int) -> None:
    """The link is made here, so that the job's row holds no secret."""
    user = User.objects.get(pk=user_id)
    with translation.override(user.language):
        body = render_to_string(
            "accounts/password_mail.txt", {"account": user, "link": settings.SITE_URL + choosing_path(user)}
        )
        subject = translation.gettext("Choose your Index Desk password")
    try:
        with Mailer() as mailer:
            mailer.send(EmailMessage(subject, body, to=[user.email]))
    except MailError as error:
        if is_hopeless(error):
            raise Refusal(
                "The mail server refuses the mail to %(name)s: %(cause)s", name=user.username, cause=str(error)
            ) from None
        if error.fault is Fault.UNANSWERED:
            # Each attempt would be a new mail. If this one was lost, its reader can ask again.
            raise Refusal(
                "The mail server did not say whether it took the mail to %(name)s.", name=user.username
            ) from None
        job.report(0, message("The mail could not be sent, and will be tried again: %(cause)s", cause=str(error)))
        raise


@each_sweep
def forget_expired_sessions() -> None:
    expired = Session.objects.filter(expire_date__lt=timezone.now())
    if expired.exists():
        expired.delete()
