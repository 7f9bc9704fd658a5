"""Publishes the demo's most urgent change between reviews, and gives the new notice's addresses."""

from typing import Any

from reviews.committee.agenda import with_deadline

from benchmarks.sizes import REVIEW_INDEX
from reviews.announcements.models import Notice
from reviews.committee.models import Proposal
from reviews.demo.office import Office


def report() -> dict[str, Any]:
    office, proposal = Office(), with_deadline().filter(index=REVIEW_INDEX, kind=Proposal.Kind.EVENT)[0]
    office.approve(proposal)
    office.publish([proposal])
    notice = Notice.objects.latest("id")
    files = notice.files.filter(name__regex=r"-en\.(csv|pdf)$")
    return {"addresses": [notice.get_absolute_url(), *(each.get_absolute_url() for each in files)]}
