"""Keeping and releasing the holds on a close."""

from calculation.index import Index
from calculation.levels.gate.doubts import Check, Doubt
from calculation.levels.gate.summary import summarise
from calculation.levels.holds import Series
from calculation.messages import Message, Refusal, message, verbatim
from reviews.core import audit, clock
from reviews.core.encoding import to_json
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.indices.hours import market_close
from reviews.levels.authors import is_author
from reviews.levels.models import Hold
from reviews.levels.signals import close_held, hold_released, release_requested

RELEASERS = (Role.STAFF, Role.APPROVER)


def keep(index: Index, series: Series) -> None:
    """Make the standing holds those of `series`: end those whose cause has gone, and raise the new ones."""
    causes = {(doubt.date, doubt.key): doubt for doubt in series.doubts}
    for hold in Hold.objects.standing().filter(index=index.slug):
        doubt = causes.get((hold.due_on, hold.key))
        if doubt and hold.date == series.held_on and (doubt.cause, doubt.fatal) == (hold.cause, hold.is_fatal):
            Hold.objects.filter(pk=hold.pk).update(**_figures(series, causes.pop((hold.due_on, hold.key))))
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
            **_figures(series, doubt),
        )
        for doubt in causes.values()
    ]
    for hold in raised:
        summary = message("Held the close of %(index)s: %(cause)s", index=index.name, cause=hold.cause)
        audit.record(None, "hold.raised", hold, summary)
    if raised:
        close_held.send(Hold, holds=raised)


def release(user: User, hold_ids: list[int], reason: str) -> list[Hold]:
    """Let a close go out in spite of these causes. Any other cause still holds it.

    Where the user cannot release a hold alone, this is a request, and the same step by a second person confirms it.
    Returns the holds that still wait for that person.
    """
    if not user.has_role(*RELEASERS):
        raise Refusal("Your account does not have the role that this step needs.")
    if not (reason := reason.strip()):
        raise Refusal("Give a reason for releasing the close.")
    with exclusive():
        held = _releasable(hold_ids)
        released = [hold for hold in held if can_release(user, hold)]
        requested = [hold for hold in held if hold not in released and can_request(user, hold)]
        if not released and not requested:
            raise Refusal("This release has been requested already, and waits for someone else to confirm it.")
        for hold in released:
            _end(user, hold, reason)
        for hold in requested:
            _request(user, hold, reason)
        if released:
            hold_released.send(Hold)
        if requested:
            release_requested.send(Hold, holds=requested)
    return [hold for hold in held if hold not in released]


def bar_to_release(hold: Hold) -> Message | None:
    """Why nobody can release this hold now, if that is so."""
    if hold.is_fatal:
        return message("This close cannot be calculated until the data is corrected: %(cause)s", cause=hold.cause)
    if hold.check_failed == Check.MARKET_OPEN and clock.now() < (closes_at := market_close(hold.date)):
        return message(
            "The market is open until %(time)s on %(day)s, so this close cannot be released yet.",
            time=f"{closes_at:%H:%M}",
            day=hold.date,
        )
    return None


def can_release(user: User, hold: Hold) -> bool:
    """Whether the user's word, with that of whoever requested the release, is enough.

    It takes a second person if the first is behind the data, and an approver for a close that is not as announced.
    """
    if not user.has_role(*RELEASERS) or lacks_approver(user, hold):
        return False
    return hold.requested_by not in {None, user} or not is_author(user, hold)


def lacks_approver(user: User, hold: Hold) -> bool:
    people = {user, hold.requested_by or user}
    return hold.check_failed.needs_approver and not any(person.has_role(Role.APPROVER) for person in people)


def can_request(user: User, hold: Hold) -> bool:
    return user.has_role(*RELEASERS) and hold.requested_by is None


def release_count(index: Index) -> int:
    return Hold.objects.released().filter(index=index.slug).count()


def _releasable(hold_ids: list[int]) -> list[Hold]:
    held = list(Hold.objects.standing().filter(pk__in=hold_ids))
    if not held or len(held) != len(set(hold_ids)):
        raise Refusal("This hold has already ended. Look at the close as it stands now.")
    for hold in held:
        if bar := bar_to_release(hold):
            raise Refusal(bar)
    return held


def _figures(series: Series, doubt: Doubt) -> dict[str, object]:
    summary = to_json(summarise(series.held, set(doubt.codes))) if series.held else None
    return {"codes": list(doubt.codes), "stored_close": summary}


def _end(user: User, hold: Hold, reason: str) -> None:
    Hold.objects.filter(pk=hold.pk).update(ended_at=clock.now(), released_by=user, reason=reason)
    summary = message("Released the hold on %(day)s: %(reason)s", day=hold.date, reason=verbatim(reason))
    audit.record(user, "hold.released", hold, summary)


def _request(user: User, hold: Hold, reason: str) -> None:
    hold.requested_by, hold.requested_at, hold.request_reason = user, clock.now(), reason
    hold.save(update_fields=["requested_by", "requested_at", "request_reason"])
    summary = message(
        "Asked for the hold on %(day)s to be released: %(reason)s", day=hold.date, reason=verbatim(reason)
    )
    audit.record(user, "hold.release_requested", hold, summary)
