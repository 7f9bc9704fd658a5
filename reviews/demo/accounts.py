"""The accounts, each named after its role. They have no password: only the demo's bar signs them in."""

from django.contrib.auth.hashers import make_password
from django.utils import translation

from calculation.messages import Refusal
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role

# With the visitor's own account, the committee has five members.
FELLOW_MEMBERS = {f"{Role.COMMITTEE}-{number}": number for number in range(2, 6)}


def account_of(role: Role, number: int | None = None) -> User:
    """The role's account or, with a `number`, a further one such as `committee-2`."""
    with exclusive(), translation.override("en"):
        username, name = (f"{role}-{number}", f"{role.label} {number}") if number else (role.value, str(role.label))
        details = {"first_name": name, "email": f"{username}@example.invalid", "password": make_password(None)}
        user, is_new = User.objects.get_or_create(username=username, defaults=details)
        if is_new:
            user.set_roles([role])
    if not user.is_active:
        raise Refusal("The account “%(name)s” has been deactivated. An administrator can restore it.", name=username)
    return user
