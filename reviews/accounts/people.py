"""Adding, changing and deactivating accounts. None is ever deleted: the log names its holder.

`by` is an administrator, or nobody when the step is taken on the server itself.
"""

from collections.abc import Collection
from functools import reduce

from django.utils import translation

from calculation.messages import Message, Refusal, message
from reviews.accounts import tokens
from reviews.accounts.sessions import end_sessions
from reviews.core import audit
from reviews.core.access import require_role
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role

DETAILS = ("first_name", "email", "language")


def has_administrator() -> bool:
    return User.with_role(Role.ADMINISTRATOR).exists()


def add(user: User, roles: Collection[Role], *, by: User | None) -> None:
    if by is not None:
        require_role(by, Role.ADMINISTRATOR)
    with exclusive():
        if User.objects.filter(username__iexact=user.username).exists():
            raise Refusal("There is already an account named %(name)s.", name=user.username)
        if not user.password:
            user.set_unusable_password()
        user.save()
        user.set_roles(roles)
        summary = message("Added %(name)s as: %(roles)s.", name=user.username, roles=_listed(roles))
        audit.record(by, "user.added", user, summary, roles=sorted(map(str, roles)), email=user.email)


def add_first_administrator(user: User) -> None:
    with exclusive():
        if has_administrator():
            raise Refusal("This site already has an administrator.")
        add(user, [Role.ADMINISTRATOR], by=None)


def change(user: User, roles: Collection[Role], *, by: User) -> None:
    """Save the user's details, as a form has set them, and these roles."""
    require_role(by, Role.ADMINISTRATOR)
    with exclusive():
        user.save(update_fields=DETAILS)
        user.set_roles(roles)
        _keep_an_administrator()
        summary = message("Changed %(name)s, who is now: %(roles)s.", name=user.username, roles=_listed(roles))
        audit.record(by, "user.changed", user, summary, roles=sorted(map(str, roles)), email=user.email)


def deactivate(user: User, *, by: User) -> None:
    require_role(by, Role.ADMINISTRATOR)
    with exclusive():
        if not User.objects.filter(pk=user.pk, is_active=True).update(is_active=False):
            return
        for token in user.tokens.all():
            tokens.revoke(token, by=by)
        _keep_an_administrator()
        end_sessions(user)
        audit.record(by, "user.deactivated", user, message("Deactivated %(name)s.", name=user.username))


def reactivate(user: User, *, by: User) -> None:
    require_role(by, Role.ADMINISTRATOR)
    with exclusive():
        if User.objects.filter(pk=user.pk, is_active=False).update(is_active=True):
            audit.record(by, "user.reactivated", user, message("Reactivated %(name)s.", name=user.username))


def _keep_an_administrator() -> None:
    if not has_administrator():
        raise Refusal("The site must keep one administrator. Give someone else that role first.")


def _listed(roles: Collection[Role]) -> Message:
    with translation.override(None):
        names = [Message(str(role.label)) for role in Role if role in roles]
    return reduce(lambda first, second: message("%(first)s, %(second)s", first=first, second=second), names)
