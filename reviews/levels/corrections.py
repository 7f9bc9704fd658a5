"""Corrections go forward (Bank Top 10 guidebook 4(6)): published closes stay, and the next one is right."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from calculation.calendar import Calendar
from calculation.index import Index
from calculation.levels.calculator import Close
from calculation.levels.sheet import readable
from calculation.messages import Refusal, message, verbatim
from calculation.outcome import Outcome
from calculation.tables import Cell, Column, ColumnKind, Table
from calculation.timing import Timing
from reviews.committee.models import Proposal
from reviews.committee.services.starting import open_statement
from reviews.core import audit, clock
from reviews.core.encoding import to_json
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.levels.models import Figures, LedgerEntry, Misstatement, WrongClose
from reviews.levels.signals import misstatement_found
from reviews.market.known import load_calendar

# A correction notice changes nothing, so it needs no notice period: this is only the date by which it is due.
_DAYS_TO_TELL = 5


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


def draft_notice(user: User, misstatement: Misstatement, explanation: str) -> Proposal:
    """Open the correction notice, which is then checked and approved like any other."""
    if not explanation.strip():
        raise Refusal("Say what was wrong: the notice must tell its readers.")
    with exclusive():
        outcome = _statement(misstatement, explanation.strip(), load_calendar())
        proposal = open_statement(user, misstatement.rules, f"level-correction:{misstatement.pk}", outcome)
        Misstatement.objects.filter(pk=misstatement.pk).update(notice=proposal)
    return proposal


def error_table(misstatement: Misstatement) -> Table:
    """A pair of columns for each published figure that was wrong."""
    labels = {
        "level": message("Level"),
        "total_return": message("Total return"),
        "net_total_return": message("Net total return"),
        "divisor": misstatement.rules.levels.divisor_name,
    }
    closes = misstatement.closes
    columns = [Column("date", message("Date"), ColumnKind.TEXT)]
    rows: list[dict[str, Cell]] = [{"date": str(each.published.date)} for each in closes]
    for name, label in labels.items():
        pairs = [(getattr(each.published, name), getattr(each.right, name)) for each in closes]
        if all(published == right for published, right in pairs):
            continue
        columns += [
            Column(name, message("%(figure)s, as published", figure=label)),
            Column(f"{name}_error", message("Error"), ColumnKind.SIGNED),
        ]
        for row, (published, right) in zip(rows, pairs, strict=True):
            error = None if published is None or right is None else published - right
            row |= {name: _cell(published), f"{name}_error": _cell(error)}
    note = message(
        "The error is the published figure less the right one. Published closes are not restated: "
        "the corrected data enters with the close of %(day)s.",
        day=misstatement.enters_on,
    )
    return Table("misstated_closes", message("Closes affected"), tuple(columns), tuple(rows), note)


def _statement(misstatement: Misstatement, explanation: str, calendar: Calendar) -> Outcome:
    title = message("Correction to the closes from %(day)s", day=misstatement.closes[0].published.date)
    column = Column("cause", message("Cause"), ColumnKind.TEXT)
    cause = Table("cause", message("What was wrong"), (column,), ({"cause": verbatim(explanation)},))
    due = calendar.after(clock.today(), _DAYS_TO_TELL)
    return Outcome(title, Timing.with_notice(calendar, due, 0), tables=(cause, error_table(misstatement)))


def _cell(figure: Decimal | None) -> Cell:
    return None if figure is None else f"{readable(figure):f}"
