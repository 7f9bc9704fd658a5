"""An approved rule edition in one step, for tests that are about something else."""

from datetime import date

from reviews.core import clock
from reviews.core.models import User
from reviews.indices.models import RuleEdition


def amend(index, starts_on=date(2000, 1, 4), **values):
    author, approver = (
        User.objects.get_or_create(username=name, is_active=False)[0] for name in ("edition-author", "edition-approver")
    )
    return RuleEdition.objects.create(
        index=index.slug,
        starts_on=starts_on,
        values=values,
        source="For a test",
        entered_by=author,
        approved_by=approver,
        approved_at=clock.now(),
    )
