"""Starting and ending sessions. They age by real time, whatever a demo's clock says."""

import time

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import SESSION_KEY, login, logout
from django.contrib.sessions.models import Session
from django.http import HttpRequest
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from calculation.messages import message
from reviews.core import audit
from reviews.core.models import User

STARTED_AT, ACTIVE_AT = "started_at", "active_at"
# Activity is noted no more often than this, so that reading a page seldom writes to the database.
NOTE_EVERY_SECONDS = 60


def sign_in(request: HttpRequest, user: User) -> None:
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    audit.record(user, "user.signed_in", user, message("Signed in."))


def end_sessions(user: User, *, keep: str | None = None) -> None:
    theirs = [row.pk for row in Session.objects.all() if row.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=set(theirs) - {keep}).delete()


class SessionExpiryMiddleware(MiddlewareMixin):
    """A session ends when it has been idle for a while, and in any case after a working day."""

    def process_request(self, request: HttpRequest) -> None:
        if not request.user.is_authenticated:
            return
        now = time.time()
        age, idle = now - request.session.get(STARTED_AT, 0), now - request.session.get(ACTIVE_AT, 0)
        if age > settings.SESSION_COOKIE_AGE or idle > settings.SESSION_IDLE_SECONDS:
            logout(request)
            messages.info(request, _("Your session has expired. Sign in again to go on."))
        elif idle > min(NOTE_EVERY_SECONDS, settings.SESSION_IDLE_SECONDS / 10) and "X-Poll" not in request.headers:
            request.session[ACTIVE_AT] = now
