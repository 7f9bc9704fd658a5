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


def note_misstatement(index: Index, out: Mapping[date, Figures], closes: Sequence[Close], calendar: Calendar) -> None:
    """Record the published closes whose right figures have changed since they were last looked at."""
    known = dict(out)
    for earlier in Misstatement.objects.filter(index=index.slug):
        known |= {each.right.date: each.right for each in earlier.closes}
    recalculated = (Figures.of(close) for close in closes if close.date in out)
    wrong = [WrongClose(out[each.date], each) for each in recalculated if each != known[each.date]]
    if not wrong:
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
            correction=Misstatement.objects.filter(index=index.slug).last(),
            old_divisor=published,
            new_divisor=right,
        )
