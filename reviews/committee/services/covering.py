"""Staff add words of their own to a notice."""

from collections.abc import Mapping

from calculation.messages import message
from reviews.committee.models import Proposal
from reviews.committee.progress import log
from reviews.committee.services.guards import taking
from reviews.committee.wording import rewording
from reviews.committee.workflow import Step
from reviews.core.models import User


def write_covering_paragraph(user: User, proposal: Proposal, seen: int, texts: Mapping[str, str]) -> None:
    """Replace the paragraph in every language. A language that is empty or missing in `texts` has none."""
    written = {language: "\n".join(text.strip().splitlines()) for language, text in texts.items() if text.strip()}
    with (
        taking(Step.WRITE_COVERING_PARAGRAPH, user, proposal, seen),
        rewording(Proposal.objects.filter(pk=proposal.pk)),
    ):
        if written != proposal.covering_texts:
            proposal.covering_paragraphs.create(texts=written, written_by=user)
            log(user, proposal, "covered", message("Changed the notice’s covering paragraph."), texts=written)
    proposal.refresh_from_db()
