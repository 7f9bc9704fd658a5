"""Packing a published decision's evidence."""

import hashlib
from collections.abc import Iterator
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from django.template.loader import render_to_string

from calculation.messages import message
from reviews.announcements.models import Notice
from reviews.committee.inputs import code_version
from reviews.committee.lookup import log_reading
from reviews.committee.models import Proposal
from reviews.committee.progress import log
from reviews.core.clock import TOKYO
from reviews.core.models import User
from reviews.core.wording import say
from reviews.operations.evidence.files import MANIFEST, File, json_file
from reviews.operations.evidence.inputs import input_files
from reviews.operations.evidence.record import record_files
from reviews.operations.evidence.results import result_files
from reviews.operations.snapshots import snapshot


def hand_out(user: User, proposal: Proposal, target: IO[bytes]) -> None:
    """Write the archive. The log keeps its manifest's checksum, by which a copy can later be proved genuine."""
    with snapshot():
        manifest = _pack(proposal, target)
    summary = message("Downloaded the evidence archive.")
    log(user, proposal, "evidence", summary, manifest=hashlib.sha256(manifest).hexdigest())
    # The inputs hold the changes of the proposals that came first, and one of those may still be unpublished.
    pending = {ruling.matter for ruling in proposal.current_revision.inputs.pending}
    for other in Proposal.objects.filter(index=proposal.index, decision=None) if pending else ():
        if other.matter in pending:
            log_reading(user, other)


def _pack(proposal: Proposal, target: IO[bytes]) -> bytes:
    notice = proposal.publication.notice
    stamp = notice.published_at.astimezone(TOKYO).timetuple()[:6]
    sums = []
    with ZipFile(target, "w") as archive:

        def add(path: str, content: bytes) -> None:
            entry = ZipInfo(path, stamp)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, ZIP_DEFLATED, compresslevel=1)

        for path, content in _files(proposal, notice):
            add(path, content)
            sums.append(f"{hashlib.sha256(content).hexdigest()}  {path}\n")
        add(MANIFEST, manifest := "".join(sums).encode())
    return manifest


def _files(proposal: Proposal, notice: Notice) -> Iterator[File]:
    yield "README.txt", render_to_string("operations/evidence.txt", {"proposal": proposal, "notice": notice}).encode()
    yield json_file("decision.json", _description(proposal, notice))
    yield from input_files(proposal)
    yield from result_files(proposal.current_revision)
    yield from record_files(proposal, notice)


def _description(proposal: Proposal, notice: Notice) -> dict[str, object]:
    revision = proposal.current_revision
    return {
        "proposal": proposal.pk,
        "index": proposal.index,
        "kind": proposal.kind,
        "title": say(proposal.title),
        "corrects": proposal.corrects_id,
        "corrected_by": proposal.corrections.exclude(decision=None).values_list("pk", flat=True).first(),
        "timing": proposal.timing,
        "notice": notice.number,
        "published_at": notice.published_at.astimezone(TOKYO),
        "revision": revision.number,
        "inputs": revision.stored_inputs,
        "inputs_digest": revision.inputs_digest,
        "result_digest": revision.result_digest,
        "packed_by_code_version": code_version(),
    }
