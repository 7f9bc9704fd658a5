from __future__ import annotations

from typing import TYPE_CHECKING, Any

from django import forms
from django.db.models import Case, Q, When
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from reviews.committee.forms.steps import text_field
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import OPEN
from reviews.committee.titles import full_title
from reviews.core import clock
from reviews.core.forms import DateInput
from reviews.core.models import User
from reviews.core.roles import INSIDERS, Role
from reviews.core.wording import listed, qualified
from reviews.meetings import minutes
from reviews.meetings.models import Meeting

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_LONGEST_DISCUSSION = 20_000


class MeetingStepForm(forms.Form):
    title: StrOrPromise
    button: StrOrPromise
    intro: StrOrPromise = ""
    tone = "primary"


class AgendaField(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, proposal: Proposal) -> str:
        particulars = [proposal.get_state_display()]
        if proposal.has_deadline:
            particulars.append(gettext("publish by %(day)s") % {"day": proposal.announce_by.isoformat()})
        return qualified(full_title(proposal), listed(particulars))


class PeopleField(forms.ModelMultipleChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, person: User) -> str:
        if str(person).startswith(tuple(person.role_labels)):
            return str(person)
        return qualified(person, listed(person.role_labels))


class CallForm(MeetingStepForm):
    title, button = _("Call a meeting"), _("Call the meeting")
    intro = _("The members are told that something waits for them. The mail does not say what.")

    def __init__(self, meeting: Meeting | None, data: Any = None) -> None:
        super().__init__(data)
        on_agenda = [item.proposal_id for item in meeting.items.all()] if meeting else []
        watched_last = Case(When(state=Proposal.State.WATCHING, then=1), default=0)
        proposals = Proposal.objects.filter(Q(state__in=OPEN) | Q(pk__in=on_agenda)).order_by(
            watched_last, "announce_by", "id"
        )
        self.fields = {
            "held_on": forms.DateField(label=_("Day of the meeting"), widget=DateInput),
            "chair": forms.ModelChoiceField(User.with_role(Role.COMMITTEE).order_by("id"), label=_("Chair")),
            "proposals": AgendaField(proposals, label=_("Agenda"), widget=forms.CheckboxSelectMultiple),
        }
        if meeting:
            self.initial = {"held_on": meeting.held_on, "chair": meeting.chair_id, "proposals": on_agenda}
        else:
            self.initial = {
                "held_on": clock.today(),
                "chair": Meeting.objects.values_list("chair", flat=True).last(),
                "proposals": [proposal.pk for proposal in proposals if proposal.state == Proposal.State.IN_COMMITTEE],
            }


class ChangeForm(CallForm):
    title, button = _("Change the meeting"), _("Save")
    intro = _("A new date, or a chair who was not present, clears the attendance.")


class CancelForm(MeetingStepForm):
    title, button, tone = _("Call the meeting off"), _("Call it off"), "danger"
    intro = _("Questions and opinions stay with their proposals.")
    reason = text_field(_("Reason"))


class AttendanceForm(MeetingStepForm):
    title, button = _("Record attendance"), _("Record attendance")

    def __init__(self, meeting: Meeting, data: Any = None) -> None:
        super().__init__(data, initial={"present": [meeting.chair, *meeting.present.all()]})
        members = User.with_role(Role.COMMITTEE).order_by("id").prefetch_related("groups")
        others = User.with_role(*INSIDERS).exclude(pk__in=members).order_by("id").prefetch_related("groups")
        self.initial["others"] = self.initial["present"]
        self.fields = {
            "present": forms.ModelMultipleChoiceField(
                members, label=_("Members present"), widget=forms.CheckboxSelectMultiple
            ),
            "others": PeopleField(others, label=_("Also present"), required=False, widget=forms.CheckboxSelectMultiple),
        }

    @property
    def people(self) -> list[User]:
        return [*self.cleaned_data["present"], *self.cleaned_data["others"]]


class MinutesForm(MeetingStepForm):
    """The draft cannot be edited, since it is the record. Each item has a field for what was said besides."""

    title, button = _("Record the minutes"), _("Record the minutes")
    intro = _(
        "This draft is taken from the record, in the language of this page. Add what else was said. "
        "Each proposal keeps its own part, which can never be changed."
    )
    seen = forms.CharField()

    def __init__(self, meeting: Meeting, data: Any = None) -> None:
        super().__init__(data)
        self.draft = minutes.draft(meeting)
        self._field_names = {item: f"discussion_{item.proposal_id}" for item in self.draft.parts}
        for name in self._field_names.values():
            self.fields[name] = forms.CharField(
                label=_("Discussion"),
                required=False,
                max_length=_LONGEST_DISCUSSION,
                widget=forms.Textarea({"rows": 4}),
            )

    @property
    def parts(self) -> list[tuple[str, forms.BoundField]]:
        return [(self.draft.parts[item], self[name]) for item, name in self._field_names.items()]

    @property
    def discussion(self) -> dict[int, str]:
        return {item.proposal_id: self.cleaned_data[name] for item, name in self._field_names.items()}
