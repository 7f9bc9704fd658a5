"""Corrections go forward (Bank Top 10 guidebook 4(6)): published closes stay, and the next one is right."""

from collections.abc import Mapping, Sequence
from datetime import date

from calculation.calendar import Calendar
from calculation.index import Index
from calculation.levels.calculator import Close
from calculation.messages import message
from reviews.core import audit, clock
from reviews.core.encoding import to_json
from reviews.levels.models import Figures, LedgerEntry, Misstatement, WrongClose
from reviews.levels.signals import misstatement_found


def new_errors(index: Index, out: Mapping[date, Figures], closes: Sequence[Close]) -> list[WrongClose]:
    """The published closes whose right figures have changed since they were last looked at."""
    known = dict(out)
    for earlier in Misstatement.objects.standing().filter(index=index.slug):
        known |= {wrong.right.date: wrong.right for wrong in earlier.closes}
    recalculated = (Figures.of(close) for close in closes if close.date in out)
    return [WrongClose(out[right.date], right) for right in recalculated if right != known[right.date]]


def note_misstatement(index: Index, out: Mapping[date, Figures], closes: Sequence[Close], calendar: Calendar) -> None:
    """Record the new level errors, and drop those that went away before a close or a notice rested on them."""
    _drop_undone(index, out, closes)
    if not (wrong := new_errors(index, out, closes)):
        return
    misstatement = Misstatement.objects.create(
        index=index.slug, found_at=clock.now(), enters_on=calendar.next(max(out)), stored_closes=to_json(wrong)
    )
    summary = message(
        "Later data changes the published closes of %(index)s from %(first)s.",
        index=index.name,
        first=wrong[0].right.date,
    )
    audit.record(None, "close.misstated", misstatement, summary)
    misstatement_found.send(Misstatement, misstatement=misstatement)


def _drop_undone(index: Index, out: Mapping[date, Figures], closes: Sequence[Close]) -> None:
    right_again = {close.date for close in closes if Figures.of(close) == out.get(close.date)}
    for error in Misstatement.objects.untold().filter(index=index.slug, enters_on__gt=max(out, default=date.max)):
        if all(wrong.right.date in right_again for wrong in error.closes):
            Misstatement.objects.filter(pk=error.pk).update(lapsed_at=clock.now())
            summary = message("The published closes of %(index)s agree with the data again.", index=index.name)
            audit.record(None, "close.error_lapsed", error, summary)


def enter(index: Index, out: Mapping[date, Figures], first_new: Close) -> None:
    """Write to the ledger the step from the last published divisor to the one that the corrected data gives."""
    if not out or first_new.date < max(out):
        return
    published = out[max(out)].divisor
    right = first_new.adjustment.old_divisor if first_new.adjustment else first_new.reading.divisor
    if right != published:
        LedgerEntry.objects.create(
            index=index.slug,
            date=first_new.date,
            correction=Misstatement.objects.standing().filter(index=index.slug).last(),
            old_divisor=published,
            new_divisor=right,
        )
