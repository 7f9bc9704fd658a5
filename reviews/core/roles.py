from django.db import models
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
