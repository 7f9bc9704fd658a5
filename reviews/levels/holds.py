"""Keeping and releasing the holds on a close."""

from calculation.index import Index
from calculation.levels.holds import Series
from calculation.messages import Refusal, message, verbatim
from reviews.core import audit, clock
from reviews.core.access import require_role
from reviews.core.encoding import to_json
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.levels.models import Hold
from reviews.levels.signals import close_held, hold_released


def keep(index: Index, series: Series) -> None:
    """Make the standing holds those of `series`: raise the new ones, and end those whose cause has gone."""
    causes = {(doubt.date, doubt.key): doubt for doubt in series.doubts}
    for hold in Hold.objects.standing().filter(index=index.slug):
        if hold.date == series.held_on and causes.get((hold.due_on, hold.key)) == hold.doubt:
            del causes[hold.due_on, hold.key]
        else:
            Hold.objects.filter(pk=hold.pk).update(ended_at=clock.now())
            audit.record(None, "hold.lifted", hold, message("The cause has gone: %(cause)s", cause=hold.cause))
    raised = [
        Hold.objects.create(
            index=index.slug,
            date=series.held_on or doubt.date,
            due_on=doubt.date,
            key=doubt.key,
            stored_cause=to_json(doubt.cause),
            is_fatal=doubt.fatal,
            raised_at=clock.now(),
        )
        for doubt in causes.values()
    ]
    for hold in raised:
        summary = message("Held the close of %(index)s: %(cause)s", index=index.name, cause=hold.cause)
        audit.record(None, "hold.raised", hold, summary)
    if raised:
        close_held.send(Hold, holds=raised)


def release(user: User, hold_ids: list[int], reason: str) -> None:
    """Let a close go out in spite of these causes. Any other cause still holds it."""
    require_role(user, Role.STAFF)
    if not reason.strip():
        raise Refusal("Give a reason for releasing the close.")
    with exclusive():
        held = list(Hold.objects.standing().filter(pk__in=hold_ids))
        if not held or len(held) != len(set(hold_ids)):
            raise Refusal("This hold has already ended. Look at the close as it stands now.")
        for hold in held:
            if hold.is_fatal:
                raise Refusal("This close cannot be calculated until the data is mended: %(cause)s", cause=hold.cause)
            Hold.objects.filter(pk=hold.pk).update(ended_at=clock.now(), released_by=user, reason=reason.strip())
            summary = message("Released the hold on %(day)s: %(reason)s", day=hold.date, reason=verbatim(reason))
            audit.record(user, "hold.released", hold, summary)
        hold_released.send(Hold)


def release_count(index: Index) -> int:
    return Hold.objects.released().filter(index=index.slug).count()
