"""What a step asks for when it is taken on all of an event's proposals at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from django import forms
from django.utils.translation import gettext_lazy as _

from reviews.committee.forms.publishing import ReleaseTimeForm
from reviews.committee.forms.steps import PublishForm, text_field
from reviews.committee.models import Opinion, Proposal
from reviews.committee.services import together
from reviews.committee.tally import Tally
from reviews.committee.wording import words_digest
from reviews.committee.workflow import Step
from reviews.core.models import User

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


class TogetherForm(forms.Form):
    """Carries each proposal that was on the user's screen, with the number of its revision."""

    step: Step
    route: str
    intro: StrOrPromise
    button: StrOrPromise
    done: StrOrPromise
    question: StrOrPromise = ""

    def __init__(self, proposals: Sequence[Proposal], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.auto_id = f"{self.route}-%s"
        self.proposals = proposals
        for proposal in proposals:
            self.fields[self.revision_field(proposal)] = forms.IntegerField(
                widget=forms.HiddenInput, initial=proposal.revision_number
            )

    @staticmethod
    def revision_field(proposal: Proposal) -> str:
        return f"revision_{proposal.pk}"

    @property
    def seen(self) -> dict[Proposal, int]:
        return {proposal: self.cleaned_data[self.revision_field(proposal)] for proposal in self.proposals}

    def take(self, user: User) -> None:
        raise NotImplementedError


class CheckTogetherForm(TogetherForm):
    step, route = Step.CHECK, "check_together"
    intro = _("You sign for every change and every warning of:")
    button, done = _("Check all"), _("Checked.")
    note = text_field(_("Note"), required=False)

    def take(self, user: User) -> None:
        together.check(user, self.seen, self.cleaned_data["note"])


class OpinionTogetherForm(TogetherForm):
    """Each stance is a button."""

    step, route = Step.GIVE_OPINION, "opinion_together"
    intro = _("Your opinion is asked on:")
    done = _("Your opinion is on record.")
    stances = Opinion.Stance.choices
    comment = text_field(_("Comment"), required=False, help_text=_("An objection needs one."))

    def clean(self) -> dict[str, Any]:
        if self.data.get("stance") not in Opinion.Stance.values:
            raise forms.ValidationError(_("Choose an opinion."))
        return self.cleaned_data | {"stance": self.data["stance"]}

    def take(self, user: User) -> None:
        together.record_opinion(user, self.seen, self.cleaned_data["stance"], self.cleaned_data["comment"])


class ApproveTogetherForm(TogetherForm):
    step, route = Step.APPROVE, "approve_together"
    intro = _("You approve the changes, and the notices as this page shows them, of:")
    button, done = _("Approve all"), _("Approved.")
    comment = text_field(_("Comment"), required=False)

    def __init__(self, proposals: Sequence[Proposal], *args: Any, **kwargs: Any) -> None:
        super().__init__(proposals, *args, **kwargs)
        for proposal in proposals:
            shown = None if self.is_bound else words_digest(proposal)
            self.fields[f"words_{proposal.pk}"] = forms.CharField(widget=forms.HiddenInput, initial=shown)
            self.fields[f"objections_{proposal.pk}"] = forms.CharField(
                widget=forms.HiddenInput, required=False, initial=Tally(proposal).objections_digest
            )

    def take(self, user: User) -> None:
        words = {proposal: self.cleaned_data[f"words_{proposal.pk}"] for proposal in self.proposals}
        objections = {proposal: self.cleaned_data[f"objections_{proposal.pk}"] for proposal in self.proposals}
        together.approve(user, self.seen, self.cleaned_data["comment"], words, objections)


class PublishTogetherForm(TogetherForm, ReleaseTimeForm):
    step, route = Step.PUBLISH, "publish_together"
    intro = _("These notices are published at one moment, and link to each other:")
    button, question = _("Publish all"), PublishForm.question

    def __init__(self, proposals: Sequence[Proposal], *args: Any, **kwargs: Any) -> None:
        # Each of the two parents takes the proposals as its first argument.
        super().__init__(proposals, proposals, *args, **kwargs)
        self.offer_now_if_possible(proposals, proposals)

    def take(self, user: User) -> None:
        together.publish(user, self.seen, self.moment)
        self.done = _("The release time is set.") if self.moment else _("Published.")


FORMS = (CheckTogetherForm, OpinionTogetherForm, ApproveTogetherForm, PublishTogetherForm)
