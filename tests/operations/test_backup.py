import errno
import hashlib
import json
import os
import re
import shutil
import stat
import threading
import tracemalloc
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path

import pytest
from django.contrib.sessions.models import Session
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection
from django_otp.plugins.otp_totp.models import TOTPDevice

from reviews.accounts import people
from reviews.announcements.models import Notice
from reviews.core import health, jobs, sweeps
from reviews.core.models import AuditEntry, Job, User
from reviews.indices.models import IndexOpening
from reviews.market.models import Upload, UploadPart
from reviews.operations.backup import rows, schemas
from reviews.operations.backup.manifest import MANIFEST
from reviews.operations.backup.restoring import restore_backup
from reviews.operations.backup.writing import write_backup
from tests.operations.archives import contents, manifest_of, rewrite, run, tables_of

pytestmark = pytest.mark.django_db(transaction=True)

USERS = "tables/core_user.jsonl"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "site.zip"


def empty_the_site():
    call_command("flush", interactive=False)


def add_user(name):
    people.add(User(username=name), ["staff"], by=None)


@pytest.fixture
def backup(file):
    """Of a site with one user, which is then emptied."""
    add_user("first")
    write_backup(file)
    empty_the_site()
    return file


def edit_manifest(path, **changes):
    rewrite(path, {MANIFEST: json.dumps(manifest_of(path) | changes)})


def replace_table(path, table, content):
    """With a checksum to match, so that only the loading can fail."""
    tables = manifest_of(path)["tables"]
    tables[table]["sha256"] = hashlib.sha256(content).hexdigest()
    rewrite(path, {f"tables/{table}.jsonl": content})
    edit_manifest(path, tables=tables)


def test_a_restored_site_holds_exactly_what_was_backed_up(client, cast, published, file, tmp_path, time_machine):
    moment = datetime(2025, 11, 10, 1, 2, 3, 456789, UTC)
    result = {"日本語": [1.5, 2**70, None, True, "line\nbreak\u2028"], "": {}}
    job = Job.objects.create(handler="kept", created_at=moment, result=result)
    deleted = Job.objects.create(handler="deleted").pk
    Job.objects.filter(pk=deleted).delete()
    device = TOTPDevice.objects.create(user=cast["approver"])
    client.force_login(cast["staff"])
    notice = Notice.objects.get().files.first()
    run("backup", file)
    empty_the_site()
    time_machine.shift(3600)

    assert run("restore", file).startswith("Restored")

    run("backup", tmp_path / "again.zip")
    assert tables_of(tmp_path / "again.zip") == tables_of(file)
    assert Job.objects.values_list("created_at", "result", "status").get(pk=job.pk) == (moment, result, None)
    assert IndexOpening.objects.get().divisor == Decimal("1234567890.123456789")
    assert bytes(Notice.objects.get().files.first().content) == bytes(notice.content)
    assert TOTPDevice.objects.values_list("key", "created_at").get() == (device.key, device.created_at)
    assert not Session.objects.exists()
    assert Job.objects.create(handler="next").pk == deleted + 1
    add_user("newcomer")
    assert run("verify").startswith("No fault was found.")


def test_writers_go_on_during_a_backup_and_none_of_their_work_is_half_in_it(file, monkeypatch):
    add_user("first")
    read_table = rows.lines_of

    def write_elsewhere(name):
        add_user(name)
        connection.close()

    def read_table_after_a_write(table):
        if table._meta.app_label == "core":
            writer = threading.Thread(target=write_elsewhere, args=[table._meta.db_table])
            writer.start()
            writer.join()
        return read_table(table)

    monkeypatch.setattr(rows, "lines_of", read_table_after_a_write)
    write_backup(file)

    tables = tables_of(file)
    assert User.objects.count() > 5
    assert [len(tables[name]["rows"]) for name in ("core_auditentry", "core_user", "core_user_groups")] == [1, 1, 1]


def test_memory_does_not_grow_with_the_site(cast, file):
    upload, content = Upload.objects.create(created_by=cast["staff"]), bytes(2**19)
    for position in range(80):
        UploadPart.objects.create(upload=upload, position=position, content=content)

    tracemalloc.start()
    try:
        write_backup(file)
        empty_the_site()
        restore_backup(file)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()

    assert UploadPart.objects.count() == 80
    assert peak < 40 * len(content)


def test_only_its_owner_can_read_a_backup_and_it_holds_no_secret_key(backup, settings):
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    assert not any(settings.SECRET_KEY.encode() in content for content in contents(backup).values())


def test_a_backup_that_fails_leaves_the_earlier_one_and_nothing_else(backup, monkeypatch):
    def full_disk(_file):
        raise OSError(errno.ENOSPC, "No space left on device")

    earlier = backup.read_bytes()
    monkeypatch.setattr(os, "fsync", full_disk)

    with pytest.raises(CommandError, match="No space left on device"):
        run("backup", backup)

    assert (list(backup.parent.iterdir()), backup.read_bytes()) == ([backup], earlier)


def test_a_backup_overwrites_nothing_but_a_backup(tmp_path):
    (tmp_path / "notes").write_text("Mine")

    for target, cause in (("notes", "is not a backup"), (".", "is not a backup"), ("absent/site", "No such file")):
        with pytest.raises(CommandError, match=cause):
            run("backup", tmp_path / target)

    assert (tmp_path / "notes").read_text() == "Mine"


def test_a_backup_of_an_empty_site_draws_a_warning(file):
    assert "this site holds no data" in run("backup", file)


def test_a_site_that_holds_data_is_left_alone(backup):
    add_user("resident")

    with pytest.raises(CommandError, match="already holds data"):
        run("restore", backup)

    assert [user.username for user in User.objects.all()] == ["resident"]


def test_a_site_that_was_merely_started_and_visited_counts_as_empty(backup, client):
    sweeps.sweep()
    jobs.run_queued()
    health.beat("worker")
    client.post("/accounts/login/", {"username": "nobody", "password": "wrong"})

    run("restore", backup)

    assert User.objects.get().username == "first"


def flip_a_bit(path):
    content = bytearray(path.read_bytes())
    content[content.index(USERS.encode()) + 60] ^= 1
    path.write_bytes(content)


def add_migration(path):
    edit_manifest(path, migrations=[*manifest_of(path)["migrations"], ["core", "9999_later"]])


def drop_from_manifest(path):
    edit_manifest(path, tables={name: each for name, each in manifest_of(path)["tables"].items() if name != "core_job"})


def spoil_a_date(path):
    replace_table(path, "core_user", re.sub(rb'"\d{4}-\d\d-\d\dT', b'"never', contents(path)[USERS]))


def test_a_damaged_or_newer_backup_is_refused_with_its_cause_and_nothing_is_loaded(backup):
    whole = backup.read_bytes()
    damages = [
        (lambda path: path.unlink(), "No such file"),
        (lambda path: path.write_bytes(whole[:-100]), "cut short"),
        (lambda path: rewrite(path, {MANIFEST: None}), "is not a backup"),
        (lambda path: rewrite(path, {MANIFEST: b"{"}), "is damaged: indexdesk-backup.json"),
        (flip_a_bit, "is damaged: core_user"),
        (lambda path: rewrite(path, {USERS: b""}), "is damaged: core_user"),
        (lambda path: rewrite(path, {USERS: None}), "is damaged: core_user"),
        (lambda path: rewrite(path, {MANIFEST: b'{"format": 99}'}), r"newer version of Index Desk \(format 99\)"),
        (add_migration, r"newer version of Index Desk \(core.9999_later\)"),
        (drop_from_manifest, "not those that its migrations make: core_job"),
        (spoil_a_date, "cannot hold a value in the table core_user"),
        (lambda path: replace_table(path, "core_user", b""), "rows contradict each other"),
    ]
    for damage, cause in damages:
        backup.write_bytes(whole)
        damage(backup)

        with pytest.raises(CommandError, match=cause):
            run("restore", backup)

        assert not AuditEntry.objects.exists()


def test_an_older_backup_is_loaded_into_its_own_schema_and_migrated_forward_or_not_at_all(file, tmp_path, monkeypatch):
    add_user("first")
    TOTPDevice.objects.create(user=User.objects.get(), key="ab" * 20)
    current = schemas.applied_migrations()
    # Before the log had its triggers, and a device its timestamps.
    older = current - {("core", "0002_append_only"), ("otp_totp", "0003_add_timestamps")}
    with monkeypatch.context() as patch:
        patch.setattr(schemas, "applied_migrations", lambda: older)
        write_backup(file)
    assert "created_at" not in manifest_of(file)["tables"]["otp_totp_totpdevice"]["columns"]
    empty_the_site()
    broken = Path(shutil.copy(file, tmp_path / "broken.zip"))
    spoil_a_date(broken)

    with pytest.raises(CommandError, match="nothing was restored"):
        run("restore", broken)
    assert schemas.applied_migrations() == current
    assert not TOTPDevice.objects.exists()
    run("restore", file)

    assert schemas.applied_migrations() == current
    assert TOTPDevice.objects.values_list("user__username", "key").get() == ("first", "ab" * 20)
    with pytest.raises(IntegrityError, match="append-only"):
        AuditEntry.objects.update(action="forged")


def test_a_real_site_is_never_restored_as_a_demo(backup, settings, tmp_path):
    with pytest.raises(CommandError, match="lets anyone sign in"):
        run("restore", backup, "--demo")
    settings.DEMO, settings.DEMO_CLOCK_FILE = True, tmp_path / "demo-clock"
    with pytest.raises(CommandError, match="lets anyone sign in"):
        run("restore", backup)


@pytest.fixture
def demo_backup(file, settings, tmp_path):
    settings.DEMO, settings.DEMO_CLOCK_FILE = True, tmp_path / "old-clock"
    settings.DEMO_CLOCK_FILE.write_text("-86400.5")
    add_user("first")
    write_backup(file)
    empty_the_site()
    settings.DEMO, settings.DEMO_CLOCK_FILE = False, tmp_path / "new-clock"
    return file


def test_a_demos_backup_does_not_open_a_site_to_everyone_unasked(demo_backup, settings):
    assert "now an ordinary site" in run("restore", demo_backup)
    assert not settings.DEMO_CLOCK_FILE.exists()


def test_a_demo_comes_back_with_its_clock_where_a_demo_can_run(demo_backup, settings):
    if connection.vendor == "sqlite":
        run("restore", demo_backup, "--demo")
        assert settings.DEMO_CLOCK_FILE.read_text() == "-86400.5"
    else:
        with pytest.raises(CommandError, match="only on SQLite"):
            run("restore", demo_backup, "--demo")
