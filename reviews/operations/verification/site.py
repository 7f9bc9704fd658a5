"""Every check of a site. While the site runs, they belong inside one snapshot."""

from collections.abc import Iterator

from calculation.messages import Message, message
from reviews.announcements.models import Notice, NoticeFile
from reviews.core.models import AuditEntry
from reviews.indices.models import Decision
from reviews.market.models import PriceBlock
from reviews.operations.verification.decisions import decision_faults
from reviews.operations.verification.guarding import about
from reviews.operations.verification.log import chain_faults
from reviews.operations.verification.notices import notice_faults
from reviews.operations.verification.packages import package_faults
from reviews.operations.verification.prices import price_faults


def site_faults() -> Iterator[Message]:
    yield from about(message("Audit log"), chain_faults())
    yield from about(message("Prices"), price_faults())
    yield from notice_faults()
    yield from about(message("Daily package"), package_faults())
    yield from decision_faults()


def site_extent() -> Iterator[Message]:
    """What the checks cover."""
    yield message(
        "Decisions: %(decisions)s. Notices: %(notices)s, with %(files)s files. Price blocks: %(blocks)s. "
        "Log entries: %(entries)s.",
        decisions=Decision.objects.count(),
        notices=Notice.objects.count(),
        files=NoticeFile.objects.count(),
        blocks=PriceBlock.objects.count(),
        entries=AuditEntry.objects.count(),
    )
    if last := AuditEntry.objects.values_list("hash", flat=True).last():
        yield message("The log’s last hash is %(hash)s.", hash=last)
