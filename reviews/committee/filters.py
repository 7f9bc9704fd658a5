import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from reviews.committee.forms.starting import index_choices
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import OPEN, Kind, State


class ProposalFilter(django_filters.FilterSet):  # type: ignore[misc]
    index = django_filters.ChoiceFilter(label=_("Index"), choices=index_choices, empty_label=_("All"))
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=Kind.choices, empty_label=_("All"))
    state = django_filters.ChoiceFilter(
        label=_("State"),
        choices=[("open", _("Any open state")), *State.choices],
        empty_label=_("All"),
        method="in_state",
    )

    def in_state(self, proposals: QuerySet[Proposal], _name: str, state: str) -> QuerySet[Proposal]:
        return proposals.filter(state__in=OPEN if state == "open" else [state])
