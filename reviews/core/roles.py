import re
from functools import cache

from django.db import models
from django.utils import translation
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    STAFF = "staff", _("Index staff")
    APPROVER = "approver", _("Approver")
    COMMITTEE = "committee", _("Committee member")
    ANALYST = "analyst", _("Analyst")
    AUDITOR = "auditor", _("Auditor")
    ADMINISTRATOR = "administrator", _("Administrator")


# Who may see a change before it is published.
INSIDERS = (Role.STAFF, Role.APPROVER, Role.COMMITTEE, Role.AUDITOR, Role.ADMINISTRATOR)


def in_active_language(name: str) -> str:
    """An account that is named after its role, such as “Approver” or “Committee member 2”. Other names stay."""
    parts = re.fullmatch(r"(.+?)(?: (\d+))?", name)
    if parts is None or (role := _by_english_name().get(parts[1])) is None:
        return name
    return str(_("%(role)s %(number)s") % {"role": role.label, "number": parts[2]} if parts[2] else role.label)


@cache
def _by_english_name() -> dict[str, Role]:
    with translation.override(None):
        return {str(role.label): role for role in Role}
