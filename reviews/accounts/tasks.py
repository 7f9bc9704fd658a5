from django.conf import settings
from django.contrib.sessions.models import Session
from django.template.loader import render_to_string
from django.utils import timezone, translation

from reviews.accounts.passwords import choosing_path
from reviews.core.jobs import urgent_job
from reviews.core.models import Job, User
from reviews.core.sweeps import each_sweep


@urgent_job
def send_password_link(_job: Job, user_id: int) -> None:
    """The link is made here, so that the job's row holds no secret."""
    user = User.objects.get(pk=user_id)
    with translation.override(user.language):
        body = render_to_string(
            "accounts/password_mail.txt", {"account": user, "link": settings.SITE_URL + choosing_path(user)}
        )
        user.email_user(translation.gettext("Choose your Index Desk password"), body)


@each_sweep
def forget_expired_sessions() -> None:
    expired = Session.objects.filter(expire_date__lt=timezone.now())
    if expired.exists():
        expired.delete()
