import time

from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest

from reviews.accounts.sessions import ACTIVE_AT, STARTED_AT


@receiver(user_logged_in)
def start_session_clocks(request: HttpRequest, **_: object) -> None:
    request.session[STARTED_AT] = request.session[ACTIVE_AT] = time.time()
