"""Drafting a meeting's minutes from the record, as plain text in the active language.

An item's minutes are the meeting's head, a blank line, and that item's own part.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from reviews.committee.models import Opinion, Proposal
from reviews.committee.presenting import outcome_shown
from reviews.committee.tally import Tally
from reviews.committee.titles import change_title, exchange, full_title, subject_title
from reviews.core import formatting
from reviews.core.encoding import digest
from reviews.core.models import User
from reviews.core.wording import labelled, listed, say
from reviews.market.names import stock_names
from reviews.meetings.attendance import attendance_of
from reviews.meetings.models import AgendaItem, Meeting

_BLANK_LINE = "\n\n"


@dataclass(frozen=True)
class Text:
    """A meeting's minutes: what holds for all of it, and each item's part."""

    head: str
    parts: Mapping[AgendaItem, str]

    @property
    def digest(self) -> str:
        return digest([self.head, *self.parts.values()])

    def of(self, item: AgendaItem, discussion: str) -> str:
        """The minutes of one item, with what its writer adds to the record."""
        blocks = [self.head, self.parts[item], *_block(_("Discussion"), discussion.strip().splitlines())]
        return _BLANK_LINE.join(blocks)


def draft(meeting: Meeting) -> Text:
    attendance, names = attendance_of(meeting), stock_names()
    people = {
        _("Members present"): attendance.members,
        _("Absent"): attendance.absent,
        _("Also present"): attendance.others,
    }
    head = [
        say(meeting.title),
        labelled(_("Chair"), meeting.chair),
        *(labelled(label, listed(group)) for label, group in people.items() if group),
    ]
    parts = {item: _BLANK_LINE.join(_part(item.proposal, attendance.absent, names)) for item in meeting.agenda}
    return Text("\n".join(head), parts)


def recorded(meeting: Meeting) -> Text:
    """As they were recorded, in the language of whoever did so."""
    head, parts = "", {}
    for item in meeting.agenda:
        if item.minutes:
            head, _blank, parts[item] = item.minutes.text.partition(_BLANK_LINE)
    return Text(head, parts)


def _part(proposal: Proposal, absent: list[User], names: Mapping[str, str]) -> Iterator[str]:
    outcome, tally = outcome_shown(proposal), Tally(proposal)
    standing = [labelled(_("State"), proposal.get_state_display())]
    if outcome:
        standing += [
            _("Revision %(number)s") % {"number": proposal.revision_number},
            labelled(_("Effective"), formatting.day(proposal.effective_date)),
        ]
    yield from _block(full_title(proposal), [" · ".join(standing)])
    changes = outcome.changes if outcome else ()
    yield from _block(
        _("Proposed changes"), (_point(change_title(change.kind, change.code, names)) for change in changes)
    )
    questions = (_point("\n".join(exchange(question, names))) for question in proposal.questions.with_answers())
    yield from _block(_("Members’ questions"), questions)
    recusals = (_point(labelled(conflict.member, conflict.interest)) for conflict in tally.conflicts)
    yield from _block(_("Recused"), recusals)
    yield from _block(_("Opinions, in the order given"), _opinions(proposal, absent, names))
    if outcome:
        yield from _block(_("Tally"), _tally(tally))


def _opinions(proposal: Proposal, absent: list[User], names: Mapping[str, str]) -> Iterator[str]:
    """On every revision: an objection that staff met with a new one belongs in the minutes most of all."""
    given = Opinion.objects.filter(revision__proposal=proposal, carried_from=None)
    for opinion in given.select_related("member", "revision").defer("revision__packed_outcome"):
        particulars = [
            *([subject_title(opinion, names)] if opinion.item else []),
            _("Revision %(number)s") % {"number": opinion.revision.number},
            formatting.moment(opinion.recorded_at),
            *([_("in writing")] if opinion.member in absent else []),
        ]
        words = {"member": opinion.member, "stance": opinion.get_stance_display(), "particulars": listed(particulars)}
        yield _point(_("%(member)s: %(stance)s (%(particulars)s)") % words)
        if opinion.comment:
            yield _("“%(comment)s”") % {"comment": opinion.comment}


def _tally(tally: Tally) -> Iterator[str]:
    yield say(tally.standing)
    if tally.has_something_to_say:
        yield say(tally.counts)
    if tally.quorum and tally.members_not_heard:
        yield labelled(_("No opinion yet"), listed(tally.members_not_heard))


def _point(text: str) -> str:
    return _("– %(point)s") % {"point": text}


def _block(heading: str, lines: Iterable[str]) -> Iterator[str]:
    """The lines under their heading, or nothing if there are none."""
    if body := "\n".join(lines):
        yield "\n".join([_("[%(heading)s]") % {"heading": heading}, body])
