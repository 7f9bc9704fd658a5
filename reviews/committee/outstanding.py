"""What the proposals of an index have answered, and which corrections it still owes."""

from calculation.index import Index
from reviews.committee.models import Proposal
from reviews.committee.models.proposal import STANDING


def published_keys(index: Index) -> set[str]:
    """The keys of the events, and the base dates of the reviews, that a published notice answers."""
    published = Proposal.objects.filter(index=index.slug).exclude(decision=None)
    later_keys = published.filter(state__in=STANDING).exclude(later_key="").values_list("later_key", flat=True)
    return {*published.values_list("key", flat=True), *later_keys}


def unpublished_corrections(index: Index) -> list[Proposal]:
    """The required corrections whose cause is still there, open or withdrawn. Each is due on its `due_on`."""
    required = Proposal.objects.filter(index=index.slug, is_optional=False, has_lapsed=False, decision=None)
    return list(required.filter(corrects__state__in=STANDING).order_by("id"))
