from benchmarks.sizes import REVIEW_INDEX
from reviews.committee.models import Proposal


def live_review() -> Proposal:
    return Proposal.objects.unfinished().get(index=REVIEW_INDEX, kind=Proposal.Kind.REVIEW)
