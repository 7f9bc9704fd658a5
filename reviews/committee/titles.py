"""Naming proposals and their changes, with each stock's name. The rules know only codes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from calculation.corrections import KIND_NAMES
from calculation.holdings import Change, ChangeKind
from calculation.messages import Message
from reviews.core.wording import labelled, listed, say
from reviews.market.models import Security

if TYPE_CHECKING:
    from reviews.committee.models import Proposal, Question
    from reviews.committee.models.advice import AboutAChange

Names = dict[str, dict[str, str]]

_PLACES_FOR_CODES = {"code", "new"}
# A summary names this many stocks for each kind of change.
_IN_BRIEF = 8


def names_in(title: Message) -> Names:
    securities = Security.objects.filter(code__in=set(_codes(title)))
    return {each.code: {"name": each.name, "name_ja": each.name_ja} for each in securities}


def with_names(title: Message, names: Names) -> Message:
    def named(place: str, value: str | Message) -> str | Message:
        if isinstance(value, Message):
            return with_names(value, names)
        return str(Security(value, **names[value])).strip() if place in _PLACES_FOR_CODES and value in names else value

    return Message(title.text, {place: named(place, value) for place, value in title.values.items()})


def full_title(proposal: "Proposal") -> str:
    return labelled(say(proposal.rules.name), say(proposal.title))


def change_title(kind: ChangeKind, code: str, names: Mapping[str, str]) -> str:
    return labelled(say(KIND_NAMES[kind]), _stock(code, names))


def subject_title(said: "AboutAChange", names: Mapping[str, str]) -> str:
    """What a question or an opinion is about."""
    return change_title(*said.change, names) if said.change else _("The whole proposal")


def exchange(question: "Question", names: Mapping[str, str]) -> list[str]:
    """A question and its answers, a line for each."""
    asked = {"member": question.asked_by, "subject": subject_title(question, names), "text": question.text}
    answers = [
        _("→ %(name)s answered: %(text)s") % {"name": answer.answered_by, "text": answer.text}
        for answer in question.answers.all()
    ]
    return [_("%(member)s asked (%(subject)s): %(text)s") % asked, *(answers or [_("→ No answer yet")])]


def changes_in_brief(changes: Sequence[Change], names: Mapping[str, str]) -> list[str]:
    """A line for each kind of change."""
    lines = []
    for kind in ChangeKind:
        stocks = [_stock(change.code, names) for change in changes if change.kind == kind]
        if len(stocks) > _IN_BRIEF:
            stocks[_IN_BRIEF:] = [_("and %(count)s more") % {"count": len(stocks) - _IN_BRIEF}]
        if stocks:
            lines.append(labelled(say(KIND_NAMES[kind]), listed(stocks)))
    return lines or [_("No constituent or factor changes.")]


def _stock(code: str, names: Mapping[str, str]) -> str:
    return f"{code} {names.get(code, '')}".rstrip()


def _codes(title: Message) -> Iterator[str]:
    for place, value in title.values.items():
        if isinstance(value, Message):
            yield from _codes(value)
        elif place in _PLACES_FOR_CODES:
            yield value
