"""Web servers, workers and a scheduler that have only PostgreSQL and Redis in common."""

import hashlib
import re
from tempfile import mkdtemp

import pytest

from reviews.committee.checklist import unchecked_items
from reviews.core.models import User
from tests.faults.agent import Agent
from tests.faults.databases import add_people, tables_of_the_225
from tests.faults.rig import Rig
from tests.faults.work import Publishing, as_file, assert_the_books_are_sound, the_review
from tests.support.services import RedisServer, postgresql_database
from tests.support.site import free_port, wait_until

pytestmark = pytest.mark.processes


@pytest.fixture
def empty(tmp_path, mail, joined, postgresql):
    with (
        RedisServer(tmp_path) as redis,
        postgresql_database(postgresql.url) as url,
        joined(Rig(tmp_path, mail, redis, DATABASE_URL=url), url) as rig,
    ):
        yield rig


def on_its_own_machine(rig, *words):
    disk = mkdtemp(prefix="machine-", dir=rig.folder)
    return rig.spawn(*words, INDEXDESK_HOME=f"{disk}/home", TMPDIR=disk)


def test_an_upload_becomes_a_notice_though_no_two_steps_share_a_disk(empty):
    rig, ports = empty, [free_port(), free_port()]
    for port in ports:
        on_its_own_machine(rig, "web", "--port", port, "--processes=1")
    on_its_own_machine(rig, "scheduler")
    first_worker = on_its_own_machine(rig, "worker", "--processes=1")
    # They all started at once on an empty database, and one of them has set it up.
    for visitor in (Agent([port]) for port in ports):
        wait_until(lambda visitor=visitor: visitor.get("/healthz?strict").status == 200, 120)
    add_people()
    staff, member, approver = (
        Agent(ports, User.objects.get(username=name)) for name in ("staff", "committee", "approver")
    )

    files = [as_file(name, rows) for name, rows in tables_of_the_225().items()]
    upload = staff.post("/data/uploads/", chosen=files).location
    rig.settle()
    fingerprint = re.search(r'name="fingerprint" value="(\w+)"', staff.get(upload).text)[1]

    # The machine that made the preview goes, and two others carry on.
    rig.kill(first_worker)
    for _ in range(2):
        on_its_own_machine(rig, "worker", "--processes=1")
    staff.post(f"{upload}import/", fingerprint=fingerprint)
    rig.settle()
    staff.take("calculate", the_review())
    rig.settle()
    staff.take("check", the_review(), item=unchecked_items(the_review().revision))
    member.take("opinion", the_review(), stance="support")
    approver.take("approve", the_review())
    staff.take("publish", the_review(), release_at="2026-03-05T11:05")
    visitor = Agent(ports)
    assert [visitor.get("/announcements/2026-001/").status for _ in ports] == [404, 404]
    rig.settle()
    rig.clock.move_to(the_review().release_at)
    rig.settle()

    Publishing(rig.mail).assert_done_once()
    checksums = visitor.get("/announcements/2026-001/SHA256SUMS").text
    for _ in ports:
        pdf = visitor.get("/announcements/2026-001/notice-2026-001-ja.pdf").content
        assert f"{hashlib.sha256(pdf).hexdigest()}  notice-2026-001-ja.pdf" in checksums
    assert list(rig.folder.glob("machine-*/home/*")) == []
    assert_the_books_are_sound()


def test_postgresql_is_told_to_drop_a_machine_that_falls_silent_with_the_lock(empty):
    script = "from django.db import connection as c; print(*c.cursor().execute('SHOW tcp_keepalives_idle').fetchone())"

    assert empty.run("shell", "--no-imports", "--command", script).stdout.strip() == "15"
