import csv
import hashlib
import io
from datetime import date

import pytest
from django.core.management import CommandError, call_command

from calculation.messages import verbatim
from calculation.outcome import Outcome
from calculation.registry import INDICES
from calculation.tables import Column, Table
from calculation.timing import Timing
from reviews.committee.services import starting
from reviews.core import audit
from reviews.market.importing import entries, tables
from reviews.market.loading import import_paths
from reviews.market.models import Action
from reviews.operations.evidence.rederiving import rederive
from reviews.operations.verification.archives import open_evidence
from tests.operations.archives import contents, rewrite, run
from tests.operations.banks import BANKS, FALLER, RISER

SHARES = "inputs/tables/shares.csv"


@pytest.fixture
def download(auditor, tmp_path):
    def fetch(proposal):
        path = tmp_path / f"{proposal.pk}.zip"
        path.write_bytes(auditor.get(f"/audit/evidence/{proposal.pk}.zip").getvalue())
        return path

    return fetch


def rows(files, name, *columns):
    table = csv.DictReader(io.StringIO(files[name].decode("utf-8-sig")))
    return [tuple(row[column] for column in columns) for row in table]


def test_the_archive_tells_the_whole_decision_and_its_download_is_logged(auditor, cast, published, download):
    assert f"/audit/evidence/{published.pk}.zip" in auditor.get("/audit/evidence/").text

    files = contents(download(published))

    assert {("add", RISER), ("delete", FALLER)} <= set(rows(files, "results/changes.csv", "change", "code"))
    assert rows(files, "results/ranking.csv", "Rank", "Stock", "Name")[0] == ("1", RISER, f"'=Bank {RISER}")
    assert set(rows(files, "record/checks.csv", "revision_number", "checked_by")) == {("1", "staff")}
    assert rows(files, "record/opinions.csv", "member", "stance") == [("committee", "abstention")]
    assert rows(files, "record/approvals.csv", "revision_number", "approved_by") == [("1", "approver")]
    [(minutes, text)] = rows(files, "record/minutes.csv", "id", "text")
    assert (text, files[f"record/minutes/{minutes}-議事録.pdf"]) == ("異議なし", b"%PDF\x00\xff")
    assert {("proposal.approved",), ("notice.issued",)} <= set(rows(files, "record/log.csv", "action"))
    assert b'"weight_cap"' in files["parameters/parameters.json"]
    issued = published.publication.notice.files.all()
    assert [files[f"notice/{each.name}"] for each in issued] == [bytes(each.content) for each in issued]
    manifest = files.pop("SHA256SUMS")
    sums = [f"{hashlib.sha256(content).hexdigest()}  {name}" for name, content in files.items()]
    assert manifest.decode().splitlines() == sums
    logged = audit.entries_about(published).last()
    assert (logged.actor, logged.details["manifest"]) == (cast["auditor"], hashlib.sha256(manifest).hexdigest())


def test_an_unpublished_proposal_has_no_archive(auditor, embargoed):
    assert auditor.get(f"/audit/evidence/{embargoed.pk}.zip").status_code == 404


def test_the_inputs_are_those_of_the_time_and_give_the_result_without_the_database(
    banks, published, download, django_assert_num_queries
):
    banks.load(prices=[{"date": "2025-10-31", "code": RISER, "close": 1}])
    path = download(published)

    assert (RISER, "1000.1", "123456789012") in rows(
        contents(path), "inputs/tables/prices-2025-10.csv", "code", "close", "value"
    )
    with open_evidence(path) as archive, django_assert_num_queries(0):
        assert rederive(archive).changes == published.revision.outcome.changes


def test_the_desk_reads_its_own_price_and_share_tables_back_unchanged(published, download, tmp_path):
    chosen = {
        name: content for name, content in contents(download(published)).items() if name.startswith("inputs/tables")
    }
    del chosen["inputs/tables/securities.csv"]
    for name, content in chosen.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)

    assert len(chosen) == 5
    assert import_paths(tmp_path / "inputs/tables") is None


def test_an_event_and_the_correction_of_its_fact_each_follow_from_their_archive(banks, published, download):
    delisting = {"code": BANKS[3], "action": "delisting", "date": date(2025, 12, 16)}
    banks.learn("bank-top10", actions=[delisting])
    event = banks.publish(banks.event("bank-top10"))
    entries.correct(
        banks.staff, tables.ACTIONS, Action.objects.get(), delisting | {"date": date(2025, 12, 18)}, "Moved"
    )
    banks.scan("bank-top10")
    correction = banks.publish(event.corrections.get())

    for proposal in (event, correction):
        assert run("verify", download(proposal)).startswith("No fault was found.")
    assert (RISER, "add") in rows(contents(download(event)), "inputs/tables/history.csv", "code", "change")
    assert "Decisions: 3." in run("verify")


def test_an_archive_that_holds_an_unpublished_change_counts_as_a_reading_of_it(banks, cast, embargoed, download):
    later = starting.open_uncovered(banks.staff, INDICES["bank-top10"], "Suspended")
    banks.choose(later, "date", date="2025-12-16")
    banks.publish(banks.choose(later, "delete", stock=BANKS[5]))

    assert RISER.encode() in contents(download(later))["inputs/tables/history.csv"]
    assert audit.entries_about(embargoed).filter(action="proposal.read", actor=cast["auditor"]).exists()


def test_verify_names_each_altered_added_or_missing_file_and_the_result_that_no_longer_follows(
    published, download, capsys
):
    path = download(published)
    shrunk = contents(path)[SHARES].replace(b"3000000000", b"3")
    rewrite(path, {SHARES: shrunk, "record/checks.csv": None, "extra.txt": b""})

    with pytest.raises(CommandError, match="Verification failed"):
        call_command("verify", str(path))

    faults = capsys.readouterr().out
    assert f"{SHARES} does not match the manifest" in faults
    assert "extra.txt does not match the manifest" in faults
    assert "record/checks.csv is missing" in faults
    assert f"does not give the approved change “2025-11-28 add {RISER}" in faults


@pytest.mark.parametrize(("content", "cause"), [(None, "No such file"), (b"date,code\n", "not an evidence archive")])
def test_verify_refuses_what_is_no_archive(db, tmp_path, content, cause):
    if content:
        (tmp_path / "file").write_bytes(content)

    with pytest.raises(CommandError, match=cause):
        run("verify", tmp_path / "file")


def test_a_statement_has_an_archive_too(banks, download):
    timing = Timing(date(2025, 11, 11), 0, date(2025, 11, 11))
    table = Table("closes", verbatim("Closes"), (Column("level", verbatim("Level")),), ({"level": "1000.10"},))
    outcome = Outcome(verbatim("A close was wrong"), timing, tables=(table,))
    statement = banks.publish(starting.open_statement(banks.staff, INDICES["bank-top10"], "wrong-close", outcome))

    path = download(statement)

    assert rows(contents(path), "results/table-1-closes.csv", "Level") == [("1000.10",)]
    assert run("verify", path).startswith("No fault was found.")
    assert "Decisions: 1." in run("verify")
