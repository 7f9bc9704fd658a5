"""One account for each role. They have no password: only the demo's bar signs them in."""

from django.contrib.auth.hashers import make_password
from django.utils import translation

from calculation.messages import Refusal
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role


def account_of(role: Role) -> User:
    with exclusive(), translation.override("en"):
        details = {"first_name": str(role.label), "email": f"{role}@example.invalid", "password": make_password(None)}
        user, is_new = User.objects.get_or_create(username=role.value, defaults=details)
        if is_new:
            user.set_roles([role])
    if not user.is_active:
        raise Refusal("The account “%(name)s” has been deactivated. An administrator can restore it.", name=role)
    return user
