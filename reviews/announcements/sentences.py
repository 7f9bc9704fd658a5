"""The running text of a notice: what changes and when, and the terms of the corporate actions behind it."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal

from django.contrib.humanize.templatetags.humanize import apnumber
from django.utils.translation import pgettext

from calculation.calendar import Calendar
from calculation.events.causes import Cause
from calculation.facts import Facts
from calculation.holdings import Change, ChangeKind
from calculation.records import Action, ActionKind
from calculation.rounding import plain
from reviews.announcements.languages import active_language
from reviews.announcements.phrasing import Phrasing, formal_date, formal_date_with_weekday, run_together
from reviews.announcements.subjects import Subject, of_kind
from reviews.committee.models import Proposal
from reviews.core import formatting
from reviews.core.wording import say

# A statement's table with this key has no rows: its note opens the notice.
OPENING = "opening"
# The opening sentence names the stocks of a day with up to this many changes, and otherwise counts them.
_MOST_NAMED = 4


def opening(subject: Subject, phrasing: Phrasing, calendar: Calendar) -> str:
    """What changes, from which open and after which close: a sentence for each effective date."""
    proposal = subject.proposal
    if proposal.kind == Proposal.Kind.STATEMENT:
        return run_together(phrasing.say(table.note) for table in subject.tables if table.key == OPENING)
    days = sorted({change.date for change in subject.changes})
    return run_together(
        [
            *_corrected(subject),
            *(_changes_on(day, subject, phrasing, calendar) for day in days),
            _basis(subject),
            _cause(subject),
            pgettext("notice", "No replacement is added.") if leaves_a_place(subject) else "",
        ]
    )


def leaves_a_place(subject: Subject) -> bool:
    """Whether a stock leaves a selected index between reviews, and none joins."""
    proposal = subject.proposal
    kinds = {change.kind for change in subject.changes if change.spin_off is None}
    is_selected = proposal.rules.reviews is not None
    is_between_reviews = proposal.kind == Proposal.Kind.EVENT
    return is_selected and is_between_reviews and ChangeKind.DELETE in kinds and ChangeKind.ADD not in kinds


def remaining(count: int, day: date) -> str:
    values = {"count": apnumber(count) if active_language() == "en" else count, "day": formal_date(day)}
    return pgettext("notice", "From %(day)s, %(count)s constituents remain.") % values


def terms(subject: Subject, phrasing: Phrasing, facts: Facts, day: date) -> Iterator[str]:
    """A paragraph for each merger, share transfer, company split and spin-off. `day` is the day of publication."""
    for action in subject.actions:
        if action.new_code and (paragraph := run_together(_terms_of(action, subject.changes, phrasing, facts, day))):
            yield paragraph


def exception(subject: Subject, topic: str) -> str:
    timing = subject.proposal.timing
    if timing.announce_from == timing.announce_by:
        sentence = pgettext(
            "notice", "By an approved exception, “%(title)s” is not announced on the usual day, %(day)s."
        )
    else:
        sentence = pgettext(
            "notice", "By an approved exception, “%(title)s” is announced after the usual last day, %(day)s."
        )
    return sentence % {"title": topic, "day": formal_date(timing.announce_by)}


def _corrected(subject: Subject) -> Iterator[str]:
    if subject.proposal.corrects and not (subject.changes or subject.cancelled):
        yield pgettext("notice", "It makes no further change to the index.")
    if subject.cancelled:
        yield pgettext("notice", "The changes listed below as cancelled will not take place.")
    if subject.amended:
        yield pgettext("notice", "Figures that were announced earlier are replaced by those below.")


def _changes_on(day: date, subject: Subject, phrasing: Phrasing, calendar: Calendar) -> str:
    changes = [change for change in subject.changes if change.date == day]
    actions = {
        ChangeKind.ADD: pgettext("what an index will do", "add %(stocks)s"),
        ChangeKind.DELETE: pgettext("what an index will do", "delete %(stocks)s"),
        ChangeKind.FACTOR: pgettext("what an index will do", "change the factor of %(stocks)s"),
    }
    are_named = len(changes) <= _MOST_NAMED
    clauses = [
        action % {"stocks": phrasing.stocks(change.code for change in concerned) if are_named else _counted(concerned)}
        for kind, action in actions.items()
        if (concerned := of_kind(changes, kind))
    ]
    sentence = pgettext("notice", "The %(index)s will %(what)s from the open on %(day)s, after the close on %(eve)s.")
    if day > subject.changes[0].date:
        sentence = pgettext("notice", "It will then %(what)s from the open on %(day)s, after the close on %(eve)s.")
    return sentence % {
        "index": say(subject.proposal.rules.name),
        "what": _joined(clauses, is_long=are_named and len(changes) > len(clauses)),
        "day": formal_date_with_weekday(day),
        "eve": formal_date_with_weekday(calendar.previous(day)),
    }


def _counted(changes: Sequence[Change]) -> str:
    if len(changes) == 1:
        return pgettext("notice", "1 stock")
    return pgettext("notice", "%(count)s stocks") % {"count": formatting.number(len(changes))}


def _joined(clauses: Sequence[str], *, is_long: bool) -> str:
    if len(clauses) == 1:
        return clauses[0]
    parts = {"first": pgettext("between the items of a list", ", ").join(clauses[:-1]), "last": clauses[-1]}
    if is_long:
        return pgettext("list of clauses", "%(first)s, and %(last)s") % parts
    return pgettext("list of clauses", "%(first)s and %(last)s") % parts


def _basis(subject: Subject) -> str:
    proposal = subject.proposal
    if proposal.kind != Proposal.Kind.REVIEW or proposal.base_date is None or proposal.corrects:
        return ""
    if subject.changes:
        sentence = pgettext("notice", "This is the result of the periodic review with the base date of %(day)s.")
    else:
        sentence = pgettext(
            "notice", "The periodic review with the base date of %(day)s leaves the %(index)s unchanged."
        )
    return sentence % {"day": formal_date(proposal.base_date), "index": say(proposal.rules.name)}


def _cause(subject: Subject) -> str:
    """Why a single stock is deleted between reviews, unless the terms of a corporate action say so."""
    deletions = of_kind(subject.changes, ChangeKind.DELETE)
    if subject.proposal.kind != Proposal.Kind.EVENT or len(deletions) != 1:
        return ""
    sentences: dict[str, str] = {
        Cause.ALERT: pgettext("notice", "The deletion follows the stock’s designation as a security on alert."),
        Cause.TO_BE_DELISTED: pgettext(
            "notice", "The deletion follows the stock’s designation as a security to be delisted."
        ),
        Cause.DELISTING: pgettext("notice", "The stock is deleted because of its delisting."),
    }
    return sentences.get(deletions[0].reason.key, "")


def _terms_of(action: Action, changes: Sequence[Change], phrasing: Phrasing, facts: Facts, day: date) -> Iterator[str]:
    deletion = next((change for change in of_kind(changes, ChangeKind.DELETE) if change.code == action.code), None)
    joins = any(change.code == action.new_code for change in of_kind(changes, ChangeKind.ADD))
    values = {
        "stock": phrasing.stock(action.code),
        "new": phrasing.stock(action.new_code or ""),
        "ratio": plain(action.ratio) if action.ratio else "",
        "price": formatting.yen(plain(action.price)) if action.price else "",
        "day": formal_date(action.date),
        "last_day": formal_date(facts.calendar.previous(action.date)),
    }
    yield _what_happens(action.action) % values
    if action.ratio and action.action != ActionKind.COMPANY_SPLIT:
        if action.ratio == 1:
            yield pgettext("notice", "One share of %(new)s is allotted for each share of %(stock)s.") % values
        else:
            yield pgettext("notice", "%(ratio)s shares of %(new)s are allotted for each share of %(stock)s.") % values
    is_carried = action.delists and deletion is not None and deletion.date > action.date
    if is_carried:
        sentence = pgettext(
            "notice",
            "From its delisting until its deletion, %(stock)s is carried in the index "
            "at its last price, that of %(last_day)s.",
        )
        yield sentence % values
    if action.new_listing_date and any(change.spin_off for change in changes):
        sentence = pgettext(
            "notice", "The index holds %(new)s only through its listing on %(day)s, in addition to the constituents."
        )
        yield sentence % {**values, "day": formal_date(action.new_listing_date)}
    if joins:
        yield _base_price(action) % values
    is_used = is_carried or (joins and action.action == ActionKind.SHARE_TRANSFER)
    if is_used and (last_price := _last_price(action, facts, day)):
        yield pgettext("notice", "The last price of %(stock)s was %(price)s.") % {**values, "price": last_price}


def _last_price(action: Action, facts: Facts, day: date) -> str:
    """In yen, once the stock's last trading day is over and its prices are in. Never a rounded figure."""
    last_day = facts.calendar.previous(action.date)
    if day <= last_day or (facts.prices.last_day or date.min) < last_day:
        return ""
    if (price := facts.projected_price(action.code, last_day, last_day)) is None:
        return ""
    written = Decimal(price.numerator) / price.denominator
    return formatting.yen(plain(written)) if written == price else ""


def _what_happens(kind: ActionKind) -> str:
    sentences = {
        ActionKind.MERGER: pgettext(
            "notice", "%(stock)s is delisted on %(day)s in a merger or share exchange with %(new)s."
        ),
        ActionKind.SHARE_TRANSFER: pgettext(
            "notice", "%(stock)s is delisted on %(day)s in a share transfer to its new parent, %(new)s."
        ),
        ActionKind.COMPANY_SPLIT: pgettext("notice", "%(stock)s passes its main business to %(new)s on %(day)s."),
        ActionKind.SPIN_OFF: pgettext("notice", "%(stock)s spins off %(new)s, with ex-date %(day)s."),
    }
    return sentences.get(kind, "")


def _base_price(action: Action) -> str:
    """The price at which the new company enters, by the rule of `Facts.projected_price`."""
    if action.action == ActionKind.MERGER:
        return ""
    if action.action == ActionKind.SPIN_OFF:
        if not action.price:
            return ""
        return pgettext("notice", "%(new)s counts at its reference price of %(price)s until it first trades.")
    if action.price and action.action == ActionKind.COMPANY_SPLIT:
        return pgettext("notice", "Unless it has traded by then, %(new)s enters at a base price of %(price)s.")
    if not action.ratio:
        return ""
    if action.ratio == 1:
        return pgettext("notice", "Unless it has traded by then, %(new)s enters at the last price of %(stock)s.")
    return pgettext(
        "notice", "Unless it has traded by then, %(new)s enters at the last price of %(stock)s divided by %(ratio)s."
    )
