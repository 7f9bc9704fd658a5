"""Members ask staff about a proposal, or about one of its changes, and staff answer."""

from calculation.messages import Refusal, message
from reviews.committee.models import Answer, Proposal, Question
from reviews.committee.progress import log
from reviews.committee.services.guards import require_change, taking
from reviews.committee.signals import proposal_moved, question_answered
from reviews.committee.workflow import Step
from reviews.core.models import User


def ask(user: User, proposal: Proposal, text: str, item: str = "") -> Question:
    """A question holds for every revision, so a page that is out of date matters only if its change has gone."""
    with taking(Step.ASK_QUESTION, user, proposal, None):
        if not (text := text.strip()):
            raise Refusal("Type your question.")
        summary = message("Asked staff a question.")
        if item:
            summary = message("Asked staff about the change to %(code)s.", code=require_change(proposal, item).code)
        if proposal.questions.unanswered().filter(asked_by=user, item=item, text=text).exists():
            raise Refusal("That question is already waiting for an answer.")
        question = Question.objects.create(
            proposal=proposal, revision_number=proposal.revision_number, item=item, text=text, asked_by=user
        )
        log(user, proposal, "question", summary, question=question.pk, item=item, comment=text)
        proposal_moved.send(Proposal, proposal=proposal)
    return question


def answer(user: User, question: Question, text: str) -> None:
    proposal = question.proposal
    with taking(Step.ANSWER_QUESTION, user, proposal, None):
        if not (text := text.strip()):
            raise Refusal("Type your answer.")
        if question.answers.filter(text=text).exists():
            raise Refusal("That answer is already on record.")
        Answer.objects.create(question=question, text=text, answered_by=user)
        log(user, proposal, "answer", message("Answered a member’s question."), question=question.pk, comment=text)
        proposal_moved.send(Proposal, proposal=proposal)
        question_answered.send(Question, question=question)
