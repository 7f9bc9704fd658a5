"""Entering, approving and withdrawing rule editions."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db.models import QuerySet

from calculation.index import Index
from calculation.messages import Refusal, message
from calculation.nikkei225.sectors import with_known_names
from calculation.parameters import Amendment, Edition, Parameter, ReadyMadeEdition
from reviews.core import audit, clock
from reviews.core.access import require_role
from reviews.core.encoding import to_json
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.indices.models import RuleEdition
from reviews.indices.signals import rules_changed
from reviews.indices.situations import approved_editions

APPROVERS = (Role.APPROVER, Role.ADMINISTRATOR)


def edition_in_force(index: Index, day: date) -> Edition:
    return Edition(day, tuple(each.amendment for each in approved_editions(index)))


def waiting_editions() -> QuerySet[RuleEdition]:
    return RuleEdition.objects.filter(approved_at=None, withdrawn_at=None).order_by("starts_on", "pk")


def awaiting_approval(user: User) -> QuerySet[RuleEdition]:
    """The editions that this user could approve."""
    return waiting_editions().exclude(entered_by=user) if user.has_role(*APPROVERS) else RuleEdition.objects.none()


def enter_edition(user: User, index: Index, starts_on: date, values: Mapping[str, Any], source: str) -> RuleEdition:
    """`values` go by parameter key. A map, such as the sectors', needs only the entries that change."""
    require_role(user, Role.ADMINISTRATOR)
    if not source.strip():
        raise Refusal("Name the source of the edition.")
    with exclusive():
        before = edition_in_force(index, starts_on)
        parameters = {key: _parameter(index, key) for key in values}
        named = with_known_names(values, before)
        entered = {key: _whole_value(parameter, named[key], before) for key, parameter in parameters.items()}
        changed = {key: to_json(value) for key, value in entered.items() if value != before[index.parameters[key]]}
        if not changed:
            raise Refusal("Nothing differs from the rules in force on %(day)s. Enter a new value.", day=starts_on)
        return _send_for_approval(user, index, Amendment(starts_on, changed, source.strip()))


def adopt_edition(user: User, index: Index, name: str) -> RuleEdition:
    """Enter a ready-made edition. A second person approves it like any other."""
    require_role(user, Role.ADMINISTRATOR)
    known = index.ready_made_edition(name)
    with exclusive():
        earlier = edition_in_force(index, known.starts_on).amendments
        if known.is_among(earlier):
            raise Refusal("This edition is already adopted.")
        for later in earlier:
            if later.starts_on > known.starts_on and (shared := sorted(later.values.keys() & known.values.keys())):
                raise Refusal(
                    "The edition from %(day)s sets “%(label)s” too, and would undo this one from that day. "
                    "Enter the changes as an edition of your own instead.",
                    day=later.starts_on,
                    label=index.parameters[shared[0]].label,
                )
        return _send_for_approval(user, index, known.amendment(earlier, index.parameters.values()))


def unadopted_editions(index: Index) -> list[ReadyMadeEdition]:
    """The ready-made editions that are neither approved nor waiting."""
    entered = set(RuleEdition.objects.filter(index=index.slug, withdrawn_at=None).values_list("name", flat=True))
    return [known for known in index.ready_made_editions if known.name not in entered]


def approve_edition(user: User, edition: RuleEdition) -> None:
    if not user.has_role(*APPROVERS):
        raise Refusal("Only an approver or an administrator can approve an edition.")
    if user.pk == edition.entered_by_id:
        raise Refusal("You entered this edition, so someone else must approve it.")
    with exclusive():
        _require_waiting(edition)
        if overlap := _overtaken(edition):
            raise Refusal(
                "Since this edition was entered, another has changed “%(label)s”. Withdraw it and enter it again.",
                label=overlap.label,
            )
        edition.approved_by, edition.approved_at = user, clock.now()
        edition.save(update_fields=["approved_by", "approved_at"])
        audit.record(user, "edition.approved", edition, message("Approved the edition."), values=edition.values)
        rules_changed.send(RuleEdition, edition=edition)


def withdraw_edition(user: User, edition: RuleEdition, reason: str) -> None:
    """Only while it waits. An approved edition is amended by a further one."""
    if not user.has_role(*APPROVERS):
        raise Refusal("Only an approver or an administrator can withdraw an edition.")
    if not reason.strip():
        raise Refusal("Give the reason for withdrawing it.")
    with exclusive():
        _require_waiting(edition)
        edition.withdrawn_at = clock.now()
        edition.save(update_fields=["withdrawn_at"])
        audit.record(user, "edition.withdrawn", edition, message("Withdrew the edition: %(reason)s", reason=reason))


def _send_for_approval(user: User, index: Index, amendment: Amendment) -> RuleEdition:
    waiting = waiting_editions().filter(index=index.slug, starts_on=amendment.starts_on)
    if any(other.values == amendment.values or (other.name and other.name == amendment.name) for other in waiting):
        raise Refusal("The same edition is already waiting for approval.")
    edition = RuleEdition.objects.create(
        index=index.slug,
        starts_on=amendment.starts_on,
        values=amendment.values,
        source=amendment.source,
        name=amendment.name,
        entered_by=user,
    )
    audit.record(user, "edition.entered", edition, message("Entered the edition."), values=edition.values)
    return edition


def _parameter(index: Index, key: str) -> Parameter[Any]:
    if key not in index.parameters:
        raise Refusal("%(index)s has no parameter “%(key)s”.", index=index.name, key=key)
    return index.parameters[key]


def _whole_value(parameter: Parameter[Any], entered: Any, before: Edition) -> Any:
    old, new = before[parameter], parameter.parse(to_json(entered))
    if not isinstance(old, dict):
        return new
    if not parameter.new_entry and (unknown := sorted(new.keys() - old.keys())):
        raise Refusal("“%(label)s” has no entry “%(key)s”.", label=parameter.label, key=unknown[0])
    return old | new


def _require_waiting(edition: RuleEdition) -> None:
    edition.refresh_from_db()
    if edition.approved_at:
        raise Refusal("This edition is already approved. To change it, enter a further edition.")
    if edition.withdrawn_at:
        raise Refusal("This edition has been withdrawn.")


def _overtaken(edition: RuleEdition) -> Parameter[Any] | None:
    """A parameter that another edition changed in the meantime: approving would silently undo that."""
    since = approved_editions(edition.rules).filter(
        approved_at__gt=edition.entered_at, starts_on__lte=edition.starts_on
    )
    return next((edition.rules.parameters[key] for each in since for key in each.values if key in edition.values), None)
