"""What the status page knows of the broker, the jobs and the mail."""

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from calculation.messages import Refusal, message
from reviews.announcements.models import OutgoingMail
from reviews.core import audit, broker, clock, mailer
from reviews.core.access import require_role
from reviews.core.locks import exclusive
from reviews.core.mail import MailError
from reviews.core.models import Job, User
from reviews.core.roles import Role

_JOB_NAMES = {
    "reviews.accounts.tasks.send_password_link": _("Sending a password link"),
    "reviews.announcements.mail.outbox.send_mail": _("Sending mail"),
    "reviews.announcements.packaging.freeze_packages": _("Making the daily packages"),
    "reviews.arrivals.tasks.import_arrival": _("Importing a file that has arrived"),
    "reviews.committee.tasks.calculate": _("Calculating a proposal"),
    "reviews.committee.tasks.scan": _("Comparing the facts with the indices"),
    "reviews.demo.tasks.advance": _("Advancing the demo’s clock"),
    "reviews.demo.tasks.catch_up": _("Delivering the demo’s data"),
    "reviews.levels.tasks.close_index": _("Calculating an index’s closes"),
    "reviews.levels.tasks.run_backtest": _("Running a back-test"),
    "reviews.market.tasks.import_upload": _("Importing an upload"),
    "reviews.market.tasks.preview_upload": _("Previewing an upload"),
}


def job_name(job: Job) -> str:
    return str(_JOB_NAMES.get(job.handler, job.handler))


def jobs_in(*states: Job.State) -> QuerySet[Job]:
    return Job.objects.filter(state__in=states).defer("result").select_related("requested_by")


def is_broker_reachable() -> bool:
    with broker.celery_app().connection_for_write() as connection:
        try:
            connection.ensure_connection(max_retries=0)
        except Exception:  # Each transport has errors of its own, and any of them is the answer.
            return False
    return True


def unsent_mail() -> QuerySet[OutgoingMail]:
    """Mail that has failed at least once. Without a `due_at`, it has been given up."""
    return OutgoingMail.objects.filter(sent_at=None).exclude(last_error="").defer("body").order_by("-id")


def site_mail_fault() -> str:
    """What must be put right before waiting mail can go, if anything."""
    try:
        mailer.sender()
    except MailError as error:
        return str(error)
    latest = unsent_mail().filter(is_site_at_fault=True).first()
    return latest.last_error if latest else ""


def abandoned_mail() -> QuerySet[OutgoingMail]:
    return unsent_mail().filter(due_at=None)


def retry_abandoned_mail(*, by: User) -> None:
    require_role(by, Role.ADMINISTRATOR)
    with exclusive():
        if not (count := abandoned_mail().update(due_at=clock.now())):
            raise Refusal("No mail has been given up.")
        summary = message("Queued the mail that had been given up. Messages: %(count)s.", count=count)
        audit.record(by, "mail.retried", by, summary)
