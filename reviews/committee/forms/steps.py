from __future__ import annotations

from typing import TYPE_CHECKING, Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from reviews.committee.forms.publishing import ReleaseTimeForm
from reviews.committee.gathering import precedence
from reviews.committee.models import Opinion, Proposal
from reviews.committee.models.proposal import State
from reviews.committee.prerequisites import bar_to_going_first
from reviews.committee.tally import Tally
from reviews.committee.wording import words_digest
from reviews.committee.workflow import Step
from reviews.core import clock
from reviews.core.forms import DateInput
from reviews.core.wording import say

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

LONGEST_TEXT = 4000
LARGEST_MINUTES = 20 * 2**20


def text_field(label: StrOrPromise, *, required: bool = True, help_text: StrOrPromise = "") -> forms.CharField:
    widget = forms.Textarea(attrs={"rows": 3})
    return forms.CharField(label=label, required=required, max_length=LONGEST_TEXT, widget=widget, help_text=help_text)


class StepForm(forms.Form):
    """Carries the number of the revision that was on the user's screen."""

    step: Step
    route: str
    title: StrOrPromise
    button: StrOrPromise
    intro: StrOrPromise = ""
    question: StrOrPromise = ""
    tone = "primary"

    revision = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, proposal: Proposal, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Several of these forms can share a page.
        self.auto_id = f"{self.route}-%s"
        self.initial["revision"] = proposal.revision_number
        self.proposal = proposal

    @property
    def address(self) -> str:
        return reverse(f"committee:{self.route}", args=[self.proposal.pk])

    @property
    def seen(self) -> int:
        return int(self.cleaned_data["revision"])


class ReasonForm(StepForm):
    reason = text_field(_("Reason"))


class WithdrawForm(ReasonForm):
    step = Step.WITHDRAW
    route, title, button, tone = "withdraw", _("Withdraw this proposal"), _("Withdraw"), "danger"
    intro = _("Nothing will be published, and the desk will not raise it again. You can reopen it later.")


class WithdrawalRequestForm(WithdrawForm):
    title, button = _("Ask to withdraw this proposal"), _("Ask to withdraw")
    intro = _("The guidebook requires this change, so another member of staff or an approver must confirm.")


class ReopenForm(ReasonForm):
    step = Step.REOPEN
    route, title, button = "reopen", _("Reopen this proposal"), _("Reopen")
    intro = _("It is calculated afresh, and must be approved again.")


class CorrectForm(ReasonForm):
    step = Step.CORRECT
    route, title, button = "correct", _("Start a correction"), _("Start the correction")
    intro = _(
        "The published notice stays as it is. A correction is checked and approved, and gets a notice of its own."
    )


class SendBackForm(ReasonForm):
    step = Step.SEND_BACK
    route, title, button, tone = "send_back", _("Send back to staff"), _("Send back"), "danger"
    intro = _("Its checks, opinions and any approval are cancelled.")


class ConflictForm(StepForm):
    step = Step.DECLARE_CONFLICT
    route, title, button = "conflict", _("Declare a conflict of interest"), _("Declare and step aside")
    intro = _("This recuses you from the proposal. Any opinion that you gave on it no longer counts.")
    interest = text_field(_("Your interest"))


class OpinionForm(StepForm):
    step = Step.GIVE_OPINION
    route, title, button = "opinion", _("Your opinion"), _("Record opinion")
    stance = forms.ChoiceField(label=_("Opinion"), choices=Opinion.Stance, widget=forms.RadioSelect)
    comment = text_field(_("Comment"), required=False, help_text=_("An objection needs one."))

    def __init__(self, proposal: Proposal, *args: Any, has_objected: bool = False, **kwargs: Any) -> None:
        super().__init__(proposal, *args, **kwargs)
        if has_objected:
            self.fields["stance"].help_text = _("Supporting or abstaining withdraws your objections.")


class ApproveForm(StepForm):
    step = Step.APPROVE
    route, title, button = "approve", _("Approve this revision"), _("Approve")
    comment = text_field(_("Comment"), required=False)
    words = forms.CharField(widget=forms.HiddenInput, required=False)
    objections = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(self, proposal: Proposal, *args: Any, **kwargs: Any) -> None:
        super().__init__(proposal, *args, **kwargs)
        if proposal.revision and not self.is_bound:
            self.initial["words"] = words_digest(proposal)
            self.initial["objections"] = Tally(proposal).objections_digest


class ExceptionForm(ReasonForm):
    step = Step.ASK_EXCEPTION
    route, title, button = "exception", _("Ask for an exception to the notice period"), _("Ask for consent")
    intro = _("It holds for this revision and one day, needs an approver’s consent, and is stated in the notice.")
    publish_on = forms.DateField(label=_("Day of publication"), widget=DateInput, initial=clock.today)
    field_order = ["publish_on", "reason"]


class PublishForm(StepForm, ReleaseTimeForm):
    step = Step.PUBLISH
    route, title, button = "publish", _("Publish"), _("Publish")
    question = _("A published notice can never be changed. Go on?")

    def __init__(self, proposal: Proposal, *args: Any, **kwargs: Any) -> None:
        super().__init__(proposal, [proposal], *args, **kwargs)
        others = Proposal.objects.filter(index=proposal.index, state=State.APPROVED, corrects=None)
        others = others.exclude(pk=proposal.pk).select_related("revision").order_by("effective_date", "id")
        self._companions = {} if proposal.corrects else {f"{each.pk}:{each.revision_number}": each for each in others}
        # Also when bound, so that a companion which has changed since is refused, not left out unnoticed.
        if self._companions or self.is_bound:
            self.fields["together_with"] = forms.MultipleChoiceField(
                label=_("In the same notice"),
                required=False,
                widget=forms.CheckboxSelectMultiple,
                choices=[(key, say(each.title)) for key, each in self._companions.items()],
                error_messages={"invalid_choice": _("A proposal that you ticked has changed. Reload the page.")},
            )
            if not self._companions:
                self.fields["together_with"].widget = forms.MultipleHiddenInput()
        self.offer_now_if_possible([proposal], list(self._companions.values()))
        if self._companions and proposal.state == State.APPROVED:
            self._tick_what_it_builds_on()

    def _tick_what_it_builds_on(self) -> None:
        """Tick the fewest companions, in the order of publication, with which it can go out."""
        ticked: dict[str, Proposal] = {}
        waiting = sorted(self._companions, key=lambda key: precedence(self._companions[key]))
        while bar := bar_to_going_first(self.proposal, ticked.values()):
            if not waiting:
                return
            key = waiting.pop(0)
            ticked[key] = self._companions[key]
            self.fields["when"].help_text = say(bar)
        self.initial["together_with"] = list(ticked)

    @property
    def seen_together(self) -> dict[Proposal, int]:
        companions = (self._companions[key] for key in self.cleaned_data["together_with"])
        return {self.proposal: self.seen, **{each: each.revision_number for each in companions}}


class MinutesForm(StepForm):
    step = Step.ATTACH_MINUTES
    route, title, button = "minutes", _("Attach minutes"), _("Attach")
    held_on = forms.DateField(label=_("Day of the meeting"), widget=DateInput, initial=clock.today)
    text = forms.CharField(label=_("Minutes"), required=False, max_length=100_000, widget=forms.Textarea)
    file = forms.FileField(label=_("File"), required=False, max_length=200, help_text=_("Up to 20 MB."))

    def clean_file(self) -> UploadedFile[bytes] | None:
        file: UploadedFile[bytes] | None = self.cleaned_data["file"]
        if file and (file.size or 0) > LARGEST_MINUTES:
            raise forms.ValidationError(_("This file is larger than 20 MB."))
        return file
