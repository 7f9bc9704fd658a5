from django.contrib.auth import login
from django.http import HttpRequest

from reviews.core.models import User


def sign_in(request: HttpRequest, user: User) -> None:
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
