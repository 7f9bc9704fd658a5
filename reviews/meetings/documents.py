"""A meeting's pack and its minutes, as PDFs. While any item is under embargo, every page names the reader."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from calculation.outcome import Outcome
from reviews.committee.models import Proposal
from reviews.committee.tally import Tally
from reviews.committee.titles import changes_in_brief, full_title
from reviews.core import clock, formatting
from reviews.core.models import User
from reviews.core.wording import labelled, say
from reviews.exports.pdf import Document
from reviews.market.names import stock_names
from reviews.meetings import minutes
from reviews.meetings.models import Meeting
from reviews.research.pack import embargo_banner, write_proposal
from reviews.research.runs import current_outcome


def pack(meeting: Meeting, reader: User) -> bytes:
    """A summary of the whole agenda, and then each proposal in full on pages of its own."""
    proposals = [item.proposal for item in meeting.agenda]
    outcomes = {proposal: current_outcome(proposal) for proposal in proposals}
    headings = {proposal: _numbered(number, proposal) for number, proposal in enumerate(proposals, start=1)}
    document, names = _document(meeting, reader, say(meeting.title), _("Meeting pack")), stock_names()
    document.facts(
        [
            (_("Date"), formatting.weekday(meeting.held_on)),
            (_("Chair"), str(meeting.chair)),
            (_("Record as of"), formatting.moment(clock.now())),
        ]
    )
    document.section(_("Summary"))
    for proposal, outcome in outcomes.items():
        document.heading(headings[proposal])
        document.facts(_summary(proposal, outcome, names))
    for proposal, outcome in outcomes.items():
        if outcome:
            document.new_page()
            document.section(headings[proposal])
            write_proposal(document, proposal, outcome)
    return document.render()


def recorded_minutes(meeting: Meeting, reader: User) -> bytes:
    text = minutes.recorded(meeting)
    title = _("Minutes of %(day)s") % {"day": formatting.day(meeting.held_on)}
    document = _document(meeting, reader, title, _("Minutes"))
    document.paragraph(text.head)
    for number, part in enumerate(text.parts.values(), start=1):
        document.section(_("Item %(number)s") % {"number": number})
        for block in part.split("\n\n"):
            document.paragraph(block)
    return document.render()


def _document(meeting: Meeting, reader: User, title: str, footer: str) -> Document:
    is_embargoed = any(item.proposal.is_embargoed for item in meeting.agenda)
    return Document(title, banner=embargo_banner(reader) if is_embargoed else "", footer=footer)


def _numbered(number: int, proposal: Proposal) -> str:
    return f"{number}. {full_title(proposal)}"


def _summary(proposal: Proposal, outcome: Outcome | None, names: Mapping[str, str]) -> list[tuple[str, str]]:
    """What is proposed, by when, and what is still in the way."""
    lines = [(_("State"), str(proposal.get_state_display()))]
    if proposal.has_deadline:
        lines += [(_("Publish by"), formatting.weekday(proposal.announce_by))]
    if outcome is None:
        return [*lines, (_("Proposed changes"), _("This proposal has not been calculated yet."))]
    tally = Tally(proposal)
    to_note = {
        _("Staff’s overrides"): len(proposal.current_revision.inputs.choices),
        _("Warnings"): len(outcome.cautions),
        _("Objections"): len(tally.objections),
        _("Unanswered questions"): proposal.questions.unanswered().count(),
    }
    lines += [
        (_("Effective"), formatting.weekday(proposal.effective_date)),
        (_("Proposed changes"), "\n".join(changes_in_brief(outcome.changes, names))),
        (_("Committee"), say(tally.standing)),
    ]
    if counts := [labelled(label, count) for label, count in to_note.items() if count]:
        lines.append((_("To note"), " · ".join(counts)))
    return lines
