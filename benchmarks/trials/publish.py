"""Publishes the demo's most urgent change between reviews, and gives the new notice's addresses."""

from typing import Any

from benchmarks.sizes import REVIEW_INDEX
from reviews.announcements.models import Notice
from reviews.committee.models import Proposal
from reviews.demo.office import Office


def report() -> dict[str, Any]:
    Office().publish(Proposal.objects.with_deadline().filter(index=REVIEW_INDEX, kind=Proposal.Kind.EVENT)[0])
    notice = Notice.objects.latest("id")
    files = notice.files.filter(name__regex=r"-en\.(csv|pdf)$")
    return {"addresses": [notice.get_absolute_url(), *(each.get_absolute_url() for each in files)]}
