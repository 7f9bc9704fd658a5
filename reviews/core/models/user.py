from collections.abc import Iterable
from functools import cached_property

from django.conf import settings
from django.contrib.auth.models import AbstractUser, Group
from django.db import models
from django.utils.translation import gettext_lazy as _

from reviews.core.roles import INSIDERS, Role, in_active_language


class User(AbstractUser):
    """Roles are groups. A superuser has no role by being one."""

    language = models.CharField(_("Language of e-mail"), max_length=2, choices=settings.LANGUAGES, default="en")

    def __str__(self) -> str:
        return in_active_language(self.get_full_name()) or self.username

    @classmethod
    def with_role(cls, *roles: Role) -> models.QuerySet["User"]:
        return cls.objects.filter(is_active=True, groups__name__in=roles).distinct()

    @cached_property
    def roles(self) -> frozenset[str]:
        return frozenset(group.name for group in self.groups.all())

    @property
    def role_labels(self) -> list[str]:
        return [str(role.label) for role in Role if role in self.roles]

    def has_role(self, *roles: Role) -> bool:
        return self.is_active and not self.roles.isdisjoint(roles)

    @property
    def is_insider(self) -> bool:
        return self.has_role(*INSIDERS)

    def set_roles(self, roles: Iterable[Role]) -> None:
        self.groups.set(Group.objects.get_or_create(name=role)[0] for role in roles)
        self.__dict__.pop("roles", None)
