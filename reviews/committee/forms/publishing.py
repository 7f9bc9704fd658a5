"""When a notice is to be published."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from reviews.committee.market_hours import first_usual_time, is_market_open
from reviews.committee.models import Proposal
from reviews.committee.notice import bar_to_publishing
from reviews.committee.prerequisites import bar_to_going_first
from reviews.core import clock
from reviews.core.forms import DateTimeInput
from reviews.core.wording import say

LATER, NOW = "later", "now"
_LATER_CHOICE = (LATER, _("At the time below"))


class ReleaseTimeForm(forms.Form):
    """When to publish. It offers a time after the close first, and asks before publishing while the market is open."""

    when = forms.ChoiceField(
        label=_("When to publish"),
        choices=[_LATER_CHOICE, (NOW, _("Now"))],
        required=False,
        widget=forms.RadioSelect,
    )
    release_at = forms.DateTimeField(label=_("Time of publication (Tokyo)"), required=False, widget=DateTimeInput)
    during_trading = forms.BooleanField(label=_("Publish even during trading hours"), required=False)

    def __init__(self, proposals: Sequence[Proposal], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._indices = [proposal.rules for proposal in proposals]
        if not self.is_bound:
            offered = first_usual_time(proposals)
            self.initial.update(when=LATER if offered else NOW, release_at=offered)
            if not is_market_open(self._indices, clock.now()):
                del self.fields["during_trading"]

    def offer_now_if_possible(self, proposals: Sequence[Proposal], companions: Sequence[Proposal]) -> None:
        """Leave out "Now" where it would only be refused. A time can still be set: the obstacle may be gone by then."""
        when = self.fields["when"]
        for proposal in proposals:
            if proposal.state != Proposal.State.APPROVED:
                continue
            if unfit := bar_to_going_first(proposal, companions):
                when.help_text = say(unfit)
            if unfit or bar_to_publishing(proposal, clock.today()):
                when.widget.choices = [_LATER_CHOICE]
                self.initial["when"] = LATER

    @property
    def moment(self) -> datetime | None:
        """The time that was set, or `None` to publish now."""
        return None if self.cleaned_data.get("when") == NOW else self.cleaned_data.get("release_at")

    def clean(self) -> dict[str, Any]:
        if self.errors:
            return self.cleaned_data
        if self.cleaned_data["when"] == LATER and self.moment is None:
            self.add_error("release_at", _("Give a time, or choose to publish now."))
        elif not self.cleaned_data["during_trading"] and is_market_open(self._indices, self.moment or clock.now()):
            self.add_error(
                "during_trading",
                _("The market is open at that time, and a notice moves prices. Tick this, or wait for the close."),
            )
        return self.cleaned_data
