"""Changing what every notice says about its issuer."""

from collections.abc import Mapping

from calculation.messages import message
from reviews.announcements.models import Letterhead
from reviews.committee.models import Proposal
from reviews.committee.wording import rewording
from reviews.core import audit
from reviews.core.access import require_role
from reviews.core.models import User
from reviews.core.roles import Role

EDITORS = (Role.STAFF, Role.ADMINISTRATOR)


def change_letterhead(user: User, texts: Mapping[str, Mapping[str, str]], *, shows_ranks: bool = False) -> None:
    """`texts` has each of `Letterhead.TEXTS` by language. A notice that now reads otherwise loses its approval."""
    if not user.has_role(Role.STAFF):
        require_role(user, Role.ADMINISTRATOR)
    values: dict[str, object] = {name: _written(texts.get(name, {})) for name in Letterhead.TEXTS}
    values["shows_ranks"] = shows_ranks
    with rewording(Proposal.objects.all()):
        current = Letterhead.current()
        if any(getattr(current, name) != value for name, value in values.items()):
            letterhead = Letterhead.objects.create(changed_by=user, **values)
            audit.record(user, "office.changed", letterhead, message("Changed the Office page."), **values)


def _written(texts: Mapping[str, str]) -> dict[str, str]:
    return {language: "\n".join(text.strip().splitlines()) for language, text in texts.items() if text.strip()}
