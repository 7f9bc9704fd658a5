"""A notice's title, which names the index and the action."""

from collections.abc import Sequence

from django.utils.translation import pgettext

from calculation.holdings import Change, ChangeKind
from calculation.records import ActionKind
from reviews.announcements.phrasing import Phrasing, codes_named_in
from reviews.announcements.subjects import Subject, first_announced, of_kind
from reviews.committee.models import Proposal
from reviews.core.wording import say


def title_of(subjects: Sequence[Subject], phrasing: Phrasing) -> str:
    leading = subjects[0].proposal
    if len(subjects) > 1:
        topic, names_a_stock = _shared_topic(subjects), False
    else:
        topic = topic_of(subjects[0], phrasing)
        names_a_stock = any(phrasing.stock(code) in topic for code in subjects[0].codes)
    if names_a_stock:
        title = pgettext("title that names a stock", "%(index)s: %(topic)s")
    else:
        title = pgettext("title", "%(index)s: %(topic)s")
    title %= {"index": say(leading.rules.name), "topic": topic}
    if any(subject.proposal.corrects for subject in subjects):
        return pgettext("title", "(Correction) %(title)s") % {"title": title}
    return title


def topic_of(subject: Subject, phrasing: Phrasing) -> str:
    """The action, without the index."""
    original = subject.proposal.original
    if original.kind == Proposal.Kind.REVIEW:
        return pgettext("title", "Periodic review of constituents")
    changes = first_announced(original)
    if original.kind == Proposal.Kind.STATEMENT or not changes:
        return phrasing.say(original.bare_title)
    added, deleted, revised = (of_kind(changes, kind) for kind in ChangeKind)
    if changes[0].reason.key == ActionKind.SPIN_OFF:
        return pgettext("title", "Treatment of the spin-off of %(stock)s") % {"stock": phrasing.stock(changes[0].code)}
    # Where members follow the facts, a day's additions need have nothing to do with its deletion.
    successors = {code for change in deleted for code in codes_named_in(change.reason.explanation)}
    are_replacements = original.rules.reviews is not None or {change.code for change in added} <= successors
    if len(deleted) == 1 and are_replacements and not revised:
        return _departure(deleted[0], is_replaced=bool(added)) % {"stock": phrasing.stock(deleted[0].code)}
    if len(changes) > 1:
        return pgettext("title", "Changes to constituents")
    topic = pgettext("title", "Addition of %(stock)s") if added else _revision(revised[0])
    return topic % {"stock": phrasing.stock(changes[0].code), "factor": say(original.rules.factor_name).lower()}


def _shared_topic(subjects: Sequence[Subject]) -> str:
    leading = subjects[0].proposal
    if leading.kind == Proposal.Kind.REVIEW:
        return pgettext("title", "Periodic review of constituents, and other changes")
    kinds = {change.kind for subject in subjects for change in subject.changes}
    if kinds == {ChangeKind.FACTOR}:
        return pgettext("title", "Changes of %(factor)s") % {"factor": say(leading.rules.factor_name).lower()}
    return pgettext("title", "Changes to constituents")


def _departure(deletion: Change, *, is_replaced: bool) -> str:
    match deletion.reason.key, is_replaced:
        case ActionKind.MERGER, True:
            return pgettext("title", "Change of constituents on the merger of %(stock)s")
        case ActionKind.MERGER, False:
            return pgettext("title", "Deletion of %(stock)s on its merger")
        case ActionKind.SHARE_TRANSFER, True:
            return pgettext("title", "Change of constituents on the share transfer of %(stock)s")
        case ActionKind.SHARE_TRANSFER, False:
            return pgettext("title", "Deletion of %(stock)s on its share transfer")
        case ActionKind.COMPANY_SPLIT, True:
            return pgettext("title", "Change of constituents on the company split of %(stock)s")
        case _, True:
            return pgettext("title", "Deletion and replacement of %(stock)s")
    return pgettext("title", "Deletion of %(stock)s")


def _revision(change: Change) -> str:
    if change.reason.key != ActionKind.SPLIT or not (change.holding and change.previous):
        return pgettext("title", "Change of %(factor)s for %(stock)s")
    if change.holding.factor < change.previous.factor:
        return pgettext("title", "Change of %(factor)s on the reverse split of %(stock)s")
    return pgettext("title", "Change of %(factor)s on the split of %(stock)s")
