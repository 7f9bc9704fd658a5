"""Laying out TOPIX's transition as dated facts, and stopping stocks that pass the re-evaluation."""

import csv
import io
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from calculation.facts import Facts
from calculation.messages import Refusal, message
from calculation.reviewing.figures import listing
from calculation.rounding import plain
from calculation.topix_transition import Transition
from reviews.core import clock
from reviews.core.models import User
from reviews.market import uploads
from reviews.market.importing import entries
from reviews.market.importing.draft import Draft
from reviews.market.importing.tables import CLASSIFICATIONS, SHARES, FactTable
from reviews.market.known import load_facts
from reviews.market.models import Import, ShareRecord, Upload, Values

# The columns that say nothing about the stock itself.
_BOOKKEEPING = {"date", "code", "announced_on", "ref"}


@dataclass(frozen=True)
class Generated:
    """`passed_over` are the stocks of the list that are no longer in TOPIX, and so need no schedule."""

    upload: Upload
    passed_over: list[str]


def generate(by: User, transition: Transition, codes: Collection[str], announced_on: date) -> Generated:
    """Write the schedule as two of the desk's own tables, and upload them. Staff preview and import them as usual."""
    facts, draft = load_facts(), Draft()
    *steps, removal = transition.steps(facts.calendar)
    if announced_on > steps[0].date:
        raise Refusal("The announcement cannot be later than the first step, on %(day)s.", day=steps[0].date)
    _require_on_file(facts, codes)
    day = min(max(steps[0].date, clock.today()), facts.calendar.previous(removal.date))
    members = sorted(code for code in codes if _is_in_topix(facts, code, day))
    if not members:
        raise Refusal("None of these stocks is in TOPIX on %(day)s.", day=day)
    if stopped := sorted(_stopped(facts, transition).intersection(members)):
        raise Refusal(
            "These stocks have been stopped: %(codes)s. Take them off the list, or revert the entry that stopped them.",
            codes=listing(stopped),
        )
    factors = (
        {"date": step.date, "code": code, "transition_factor": plain(step.factor)} for code in members for step in steps
    )
    removals = ({"date": removal.date, "code": code, "topix": "no"} for code in members)
    files = [
        _file("topix-transition-factors.csv", [_announced(draft, SHARES, row, announced_on) for row in factors]),
        _file(
            "topix-transition-removals.csv", [_announced(draft, CLASSIFICATIONS, row, announced_on) for row in removals]
        ),
    ]
    return Generated(uploads.receive(by, files), sorted({*codes} - {*members}))


def preview_stop(transition: Transition, codes: Collection[str]) -> Draft:
    """What `stop` would change."""
    draft = Draft()
    _cancel_later_steps(draft, transition, codes)
    return draft


def stop(by: User, transition: Transition, codes: Collection[str], reason: str, previewed: str) -> Import:
    """Cancel the stocks' steps below the stop, and their removal. `previewed` is the fingerprint that staff saw."""

    def cancel(draft: Draft) -> None:
        _cancel_later_steps(draft, transition, codes)
        if draft.fingerprint != previewed:
            raise Refusal("The preview has changed since you opened it. Look it over again.")

    summary = message(
        "Stopped TOPIX’s transition at %(factor)s for %(codes)s.",
        factor=transition.stop_factor,
        codes=listing(sorted(codes)),
    )
    return entries.record(by, cancel, summary, reason)


def _cancel_later_steps(draft: Draft, transition: Transition, codes: Collection[str]) -> None:
    facts = load_facts(draft.base)
    _require_on_file(facts, codes)
    *steps, removal = transition.steps_after_the_stop(facts.calendar)
    if strays := _off_schedule(facts, transition, codes):
        raise Refusal(
            "These stocks have steps on file that the edition’s schedule does not have: %(codes)s. "
            "Revert the import that brought them, and generate the schedule again.",
            codes=listing(strays),
        )
    unscheduled = []
    for code in sorted(codes):
        cancelled = [_clear(draft, SHARES, code, step.date, "transition_factor") for step in steps]
        if any(cancelled):
            _clear(draft, CLASSIFICATIONS, code, removal.date, "topix")
        else:
            unscheduled.append(code)
    if unscheduled:
        raise Refusal(
            "These stocks have no step below %(factor)s on file, so there is nothing to stop: %(codes)s.",
            factor=transition.stop_factor,
            codes=listing(unscheduled),
        )


def _off_schedule(facts: Facts, transition: Transition, codes: Iterable[str]) -> list[str]:
    """The stocks with a step below the stop that stopping would leave on file, as after a new edition."""
    days = {step.date for step in transition.steps_after_the_stop(facts.calendar)[:-1]}
    return sorted(
        code
        for code in codes
        if any(
            row.transition_factor and row.transition_factor < transition.stop_factor and row.date not in days
            for row in facts.shares_of(code)
        )
    )


def _clear(draft: Draft, table: FactTable, code: str, day: date, column: str) -> bool:
    """Empty one cell, if it is filled. The row's other facts stay, and a row that has none goes."""
    row = _stored(draft, table, code, day)
    if column not in row:
        return False
    if row.keys() - _BOOKKEEPING == {column}:
        draft.remove(table, row)
    else:
        draft.put(table, {name: value for name, value in row.items() if name != column})
    return True


def _announced(draft: Draft, table: FactTable, row: Values, announced_on: date) -> Values:
    """A row has one announced date, so other facts on file for the stock and day must not become public sooner."""
    stored = _stored(draft, table, row["code"], row["date"])
    if stored.keys() - _BOOKKEEPING - row.keys():
        theirs = stored.get("announced_on")
        return row | {"announced_on": max(theirs, announced_on) if theirs else ""}
    return row | {"announced_on": announced_on}


def _stored(draft: Draft, table: FactTable, code: str, day: date) -> Values:
    return draft.stored(table).get(table.key_of({"code": code, "date": day}), {})


def _stopped(facts: Facts, transition: Transition) -> set[str]:
    """The stocks whose first step below the stop was cancelled by staff, and has not come back."""
    day = transition.steps_after_the_stop(facts.calendar)[0].date
    steps = ShareRecord.objects.filter(date=day).exclude(transition_factor=None)
    cancelled = steps.filter(retired_by__kind=Import.Kind.ENTRY, retired_by__reverted_by=None)
    return {*cancelled.values_list("code", flat=True)} - {*steps.filter(retired_by=None).values_list("code", flat=True)}


def _is_in_topix(facts: Facts, code: str, day: date) -> bool:
    profile = facts.profile(code, day)
    return profile is not None and profile.topix and facts.is_listed(code, day)


def _require_on_file(facts: Facts, codes: Iterable[str]) -> None:
    if unknown := sorted(code for code in codes if not facts.classifications_of(code)):
        raise Refusal(
            "These codes are in no list of securities: %(codes)s. Correct them, or import the list first.",
            codes=listing(unknown),
        )


def _file(name: str, rows: Sequence[Values]) -> SimpleUploadedFile:
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return SimpleUploadedFile(name, text.getvalue().encode())
