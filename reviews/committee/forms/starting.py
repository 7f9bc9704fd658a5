from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from calculation.index import Index
from calculation.registry import INDICES
from reviews.committee.forms.steps import text_field
from reviews.committee.models import Proposal
from reviews.committee.offers import Offer, offers
from reviews.core.wording import say


def index_choices() -> list[tuple[str, str]]:
    return [(slug, say(index.name)) for slug, index in INDICES.items()]


class ReviewForm(forms.Form):
    review = forms.ChoiceField(label=_("Index and base date"))

    def __init__(self, *args: Any, on_offer: list[Offer] | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        groups = [(say(offer.index.name), _reviews_of(offer)) for offer in on_offer or offers() if offer.reviews]
        self.fields["review"].choices = groups  # type: ignore[attr-defined]

    @property
    def chosen(self) -> tuple[Index, date]:
        slug, base_date = self.cleaned_data["review"].split()
        return INDICES[slug], date.fromisoformat(base_date)


class UncoveredForm(forms.Form):
    index = forms.TypedChoiceField(label=_("Index"), coerce=INDICES.__getitem__)
    reason = text_field(_("What has happened"))

    def __init__(self, *args: Any, on_offer: list[Offer] | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        running = [offer.index for offer in on_offer or offers() if offer.has_constituents]
        self.fields["index"].choices = [(index.slug, say(index.name)) for index in running]  # type: ignore[attr-defined]


def _reviews_of(offer: Offer) -> list[tuple[str, str]]:
    """A review that is already open says so. Choosing it leads to its page."""
    opened = Proposal.objects.filter(index=offer.index.slug, kind=Proposal.Kind.REVIEW, corrects=None)
    states = {proposal.key: proposal.get_state_display() for proposal in opened}
    choices = []
    for timing in offer.reviews:
        named = {"index": say(offer.index.name), "base": timing.base_date, "effective": timing.effective_date}
        label = _("%(index)s: base date %(base)s, effective %(effective)s") % named
        state = states.get(str(timing.base_date))
        choices.append((f"{offer.index.slug} {timing.base_date}", f"{label} · {state}" if state else label))
    return choices
