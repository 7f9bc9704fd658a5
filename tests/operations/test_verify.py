"""Someone with the run of the database alters one thing, and `verify` names it."""

import hashlib
import json
import zlib
from dataclasses import replace
from decimal import Decimal

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction

from calculation.messages import verbatim
from reviews.announcements.models import Notice, NoticeFile, NoticeStock, Publication
from reviews.committee import computing
from reviews.committee.models import Answer, Approval, Check, Minutes, Opinion, Proposal, Question, Revision
from reviews.core.encoding import digest
from reviews.core.models import AuditEntry, User
from reviews.indices.models import DecidedChange, Decision
from reviews.market import known
from reviews.market.models import PriceBlock, ShareRecord
from reviews.meetings.models import AgendaItem, Meeting
from reviews.operations.verification import decisions
from reviews.operations.verification.site import site_faults
from tests.operations.archives import run
from tests.operations.banks import ANNOUNCED, FALLER, RISER
from tests.support.triggers import triggers_lifted


def entry(action):
    return AuditEntry.objects.filter(action=action)


def pdf():
    return NoticeFile.objects.filter(name="notice-2025-001-ja.pdf")


def rehash_an_entry():
    forged = entry("proposal.opened").get()
    forged.actor = None
    forged.hash = forged.calculate_hash()
    forged.save()


def cut_the_logs_end():
    AuditEntry.objects.filter(pk__gte=entry("proposal.published").get().pk).delete()


def edit_the_result_and_its_digest():
    revision = Revision.objects.get()
    forged = replace(revision.outcome, changes=revision.outcome.changes[1:])
    Revision.objects.update(packed_outcome=Revision.pack(forged), result_digest=computing.result_digest(forged))


def edit_the_inputs_and_their_digest():
    forged = Revision.objects.get().stored_inputs | {"code_version": "0"}
    Revision.objects.update(stored_inputs=forged, inputs_digest=digest(forged))


def edit_the_notice():
    content = Notice.objects.get().stored_content
    content["ja"]["changes"][0]["code"] = "9999"
    Notice.objects.update(stored_content=content)


def remove_the_notice():
    for model in (NoticeFile, NoticeStock, Publication, Notice):
        model.objects.all().delete()


FORGERIES = [
    (lambda: entry("proposal.opened").update(actor=None), "was changed after it was written"),
    (lambda: entry("proposal.opened").delete(), "an entry was removed or rewritten"),
    (rehash_an_entry, "an entry was removed or rewritten"),
    (cut_the_logs_end, "does not show revision 1 published"),
    (cut_the_logs_end, "Notice 2025-001: The log does not show that it was issued"),
    (lambda: DecidedChange.objects.filter(code=RISER).update(factor=Decimal(1)), "differs from the approved revision"),
    (lambda: DecidedChange.objects.filter(code=FALLER).delete(), "differs from the approved revision"),
    (lambda: Decision.objects.update(voids_from=ANNOUNCED), "differs from the approved revision"),
    (lambda: Decision.objects.create(index="nikkei225", matter=9, published_at=ANNOUNCED), "has no proposal"),
    (lambda: Proposal.objects.update(decision=None), "which has no decision"),
    (lambda: Proposal.objects.update(state="withdrawn"), "is not marked as published"),
    (edit_the_result_and_its_digest, "does not show revision 1 published with this result"),
    (edit_the_inputs_and_their_digest, "inputs of revision 1 are not those in the log"),
    (lambda: Revision.objects.update(packed_outcome=b"?"), "Its data cannot be read"),
    (lambda: Approval.objects.update(cancelled_at=ANNOUNCED), "has no approval"),
    (lambda: Approval.objects.update(approved_by=User.objects.get(username="staff")), "is not the one in the log"),
    (lambda: Check.objects.first().delete(), "checks of revision 1 are not those in the log"),
    (lambda: Opinion.objects.update(stance="support"), "opinions on revision 1 are not those in the log"),
    (lambda: Opinion.objects.update(item="change:2025-11-28:add:1"), "opinions on revision 1 are not those in the log"),
    (lambda: Question.objects.update(text="Another"), "questions and answers are not those in the log"),
    (lambda: Answer.objects.all().delete(), "questions and answers are not those in the log"),
    (lambda: Meeting.objects.get().present.clear(), "meetings are not those in the log"),
    (lambda: AgendaItem.objects.all().delete(), "meetings are not those in the log"),
    (lambda: Minutes.objects.update(text="Objections"), "minutes are not those in the log"),
    (lambda: ShareRecord.objects.filter(code=RISER).update(shares=1), f"approved change “2025-11-28 add {RISER} "),
    (lambda: ShareRecord.objects.filter(code=FALLER).update(shares=10**11), "which was not approved"),
    (lambda: ShareRecord.objects.all().delete(), "It cannot be calculated again"),
    (edit_the_notice, "Its text is not what was issued"),
    (lambda: Notice.objects.update(effective_date=ANNOUNCED), "Its text is not what was issued"),
    (lambda: pdf().update(content=b"?"), "notice-2025-001-ja.pdf is not what was issued"),
    (lambda: pdf().update(content=b"?", sha256=hashlib.sha256(b"?").hexdigest()), "ja.pdf is not what was issued"),
    (lambda: pdf().delete(), "notice-2025-001-ja.pdf is missing"),
    (remove_the_notice, "a notice that is gone: Issued notice 2025-001"),
    (remove_the_notice, "It has no notice"),
    (lambda: PriceBlock.objects.update(content=b"?"), "block for 2025-09 from import"),
]


def tamper(forgery):
    # PostgreSQL alters no table that has foreign keys waiting to be checked.
    connection.check_constraints()
    with triggers_lifted():
        forgery()
        connection.check_constraints()
    forget_the_facts()


def forget_the_facts():
    """As a new process would. The caches go by an import's digest, which tampering leaves as it was."""
    for cached in (known._facts, known._records, known._prices, known._full_panel):
        cached.cache_clear()


@pytest.fixture(autouse=True)
def _no_forged_facts_for_later_tests():
    yield
    forget_the_facts()


def test_an_untouched_site_passes_and_says_what_was_checked(published):
    output = run("verify")

    assert "No fault was found.\nDecisions: 1. Notices: 1, with 8 files. Price blocks: 2." in output
    assert AuditEntry.objects.last().hash in output


def test_an_empty_site_passes(db):
    assert run("verify").startswith("No fault was found.")


def test_each_forgery_is_named(published):
    missed = {}
    for forgery, fault in FORGERIES:
        with transaction.atomic():
            tamper(forgery)
            found = [str(each) for each in site_faults()]
            transaction.set_rollback(True)
        if not any(fault in each for each in found):
            missed[fault] = found

    assert missed == {}


def test_the_command_prints_every_fault_and_fails(published, capsys):
    tamper(lambda: (pdf().delete(), Minutes.objects.all().delete(), entry("proposal.opened").update(actor=None)))

    with pytest.raises(CommandError, match="Faults: 3") as failure:
        call_command("verify")

    assert failure.value.returncode == 1
    subjects = [line.partition(":")[0] for line in capsys.readouterr().out.splitlines()]
    assert subjects == ["Audit log", "Notice 2025-001", f"Proposal {published.pk} (bank-top10)"]


def test_a_later_version_may_reword_the_reasons_and_change_the_figures_shown(published, monkeypatch):
    def later_replay(revision):
        outcome = computing.replay(revision)
        reworded = [replace(each, reason=replace(each.reason, explanation=verbatim("New"))) for each in outcome.changes]
        return replace(outcome, title=verbatim("New"), changes=reworded[::-1], tables=(), cautions=(), ranking=None)

    monkeypatch.setattr(decisions, "replay", later_replay)

    assert list(site_faults()) == []


def test_a_later_version_may_add_a_field_to_what_is_stored(banks, embargoed):
    def as_an_earlier_version_wrote_it():
        stored = json.loads(zlib.decompress(embargoed.revision.packed_outcome))
        del next(each for each in stored["changes"] if each["holding"])["holding"]["planned_factor"]
        cautions = [(each["key"], each["codes"]) for each in stored["cautions"]]
        result = digest([stored["title"], stored["timing"], stored["changes"], cautions, []])
        Revision.objects.update(packed_outcome=zlib.compress(json.dumps(stored).encode()), result_digest=result)

    tamper(as_an_earlier_version_wrote_it)
    revision = banks.publish(embargoed).revision

    assert computing.result_digest(revision.outcome) != revision.result_digest
    assert list(site_faults()) == []
