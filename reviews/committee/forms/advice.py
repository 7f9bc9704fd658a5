"""Questions, answers, and objections to a single change."""

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from reviews.committee.checklist import open_changes
from reviews.committee.forms.steps import StepForm, text_field
from reviews.committee.models import Proposal, Question
from reviews.committee.titles import change_title
from reviews.committee.workflow import Step
from reviews.market.names import stock_names

_GONE = {"invalid_choice": _("That change is no longer proposed. Choose again.")}


def _change_choices(proposal: Proposal) -> list[tuple[str, str]]:
    names = stock_names()
    return [(item, change_title(change.kind, change.code, names)) for item, change in open_changes(proposal).items()]


class QuestionForm(StepForm):
    step = Step.ASK_QUESTION
    route, title, button = "ask", _("Ask staff a question"), _("Send the question")
    intro = _("The question and its answer go on record. Everyone who can read the proposal sees them.")
    field_order = ["item", "text"]
    text = text_field(_("Question"))

    def __init__(self, proposal: Proposal, *args: Any, **kwargs: Any) -> None:
        super().__init__(proposal, *args, **kwargs)
        choices = [("", gettext("The whole proposal")), *_change_choices(proposal)]
        self.fields["item"] = forms.ChoiceField(
            label=_("Concerning"), choices=choices, required=False, error_messages=_GONE
        )
        self.order_fields(self.field_order)


class AnswerForm(StepForm):
    step = Step.ANSWER_QUESTION
    route, title, button = "answer", _("Answer a member’s question"), _("Record the answer")
    text = text_field(_("Answer"))

    def __init__(self, proposal: Proposal, *args: Any, asked: Question, **kwargs: Any) -> None:
        super().__init__(proposal, *args, **kwargs)
        self.asked = asked

    @property
    def address(self) -> str:
        return f"{super().address}?question={self.asked.pk}"


class ObjectionForm(StepForm):
    step = Step.OBJECT_TO_CHANGE
    route, title, button, tone = "object", _("Object to one change"), _("Record objection"), "danger"
    intro = _("It counts as your opinion, and the approver must answer it. It stands until you support or abstain.")
    field_order = ["item", "reason"]
    reason = text_field(_("Reason"))

    def __init__(self, proposal: Proposal, *args: Any, **kwargs: Any) -> None:
        super().__init__(proposal, *args, **kwargs)
        self.fields["item"] = forms.ChoiceField(
            label=_("Concerning"), choices=_change_choices(proposal), error_messages=_GONE
        )
        self.order_fields(self.field_order)
