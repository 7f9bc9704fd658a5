"""The backups in `frozen/` stand for the sites of released versions. Mend the product, never those files."""

import base64
import json
from datetime import date
from pathlib import Path

import pytest
from django.db import IntegrityError, connection
from django.urls import reverse

from calculation.registry import INDICES
from reviews.announcements.models import Notice
from reviews.committee import scanning
from reviews.committee.models import Proposal
from reviews.core import jobs
from reviews.core.models import Job, User
from reviews.core.roles import Role
from reviews.core.sweeps import sweep
from reviews.indices.models import RuleEdition
from reviews.indices.situations import official_situation
from reviews.levels import closing
from reviews.levels.models import DailyClose, Hold, Misstatement
from reviews.market.models import Import
from reviews.operations.backup import schemas
from tests.operations.archives import run, tables_of
from tests.support.routes import all_routes
from tests.support.services import postgresql_database
from tests.support.site import Site
from tools.frozen_site.story import PASSWORD

FROZEN = sorted(Path(__file__).with_name("frozen").glob("*.zip"))
# Django adds a row to these for each new model.
GROWING = {"auth_permission", "django_content_type"}


def raised():
    """What an upgrade must leave alone, even once the scheduler and the worker have looked at everything."""
    proposals = Proposal.objects.order_by("id").values_list("id", "state")
    return list(proposals), Misstatement.objects.count(), Hold.objects.standing().count()


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize("frozen", FROZEN, ids=lambda path: path.stem)
def test_a_frozen_site_opens_whole(frozen, client, travel, settings, tmp_path):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    travel("2026-02-05T12:00")
    held = {name: table["rows"] for name, table in tables_of(frozen).items() if name not in GROWING}

    run("restore", frozen)

    tables = schemas.tables_after(schemas.applied_migrations())
    assert {name: tables[name]._base_manager.count() for name in held} == {name: len(held[name]) for name in held}
    assert "No fault was found.\nDecisions: 3. Notices: 3, with 24 files." in run("verify")
    raised_before = raised()
    scanning.scan()
    closing.close_all()
    sweep()
    jobs.run_queued()
    assert raised() == raised_before
    assert not Job.objects.filter(state__in=[Job.State.FAILED, Job.State.REFUSED]).exists()
    for file in held["announcements_noticefile"]:
        address = Notice.objects.get(pk=file["notice_id"]).files.get(name=file["name"]).get_absolute_url()
        assert client.get(address).content == base64.b64decode(file["content"])
    closes = DailyClose.objects.filter(index="nikkei225")
    assert [str(each.level) for each in closes] == ["41153.23", "41006.25", "41042.99", "41079.74"]
    assert not RuleEdition.objects.get().amendment.reclassifies
    members = official_situation(INDICES["nikkei225"]).holdings
    assert str(members(date(2026, 4, 1))["1010"].factor) == "0.5"
    assert members(date(2026, 4, 15)).keys() ^ members(date(2026, 4, 16)).keys() == {"1003", "1227"}

    reader = User.objects.get(username="auditor")
    assert reader.check_password(PASSWORD)
    reader.set_roles(Role)
    client.force_login(reader)
    fixed = [route.path() for route in all_routes() if not route.converters]
    assert [page for page in fixed if client.get(page).status_code >= 500] == []
    things = [*Proposal.objects.all(), *Notice.objects.all(), *Import.objects.all(), *RuleEdition.objects.all()]
    pages = [
        "/",
        *(reverse("levels:index", args=[slug]) for slug in INDICES),
        *(each.get_absolute_url() for each in things),
    ]
    assert [page for page in pages if client.get(page).status_code != 200] == []
    for proposal in Proposal.objects.exclude(decision=None):
        (tmp_path / "evidence.zip").write_bytes(client.get(f"/audit/evidence/{proposal.pk}.zip").getvalue())
        assert run("verify", tmp_path / "evidence.zip").startswith("No fault was found.")

    for table in ("core_auditentry", "announcements_notice", "announcements_noticefile"):
        for statement in (f"UPDATE {table} SET id = id", f"DELETE FROM {table}"):
            with pytest.raises(IntegrityError, match=f"{table} is append-only"), connection.cursor() as cursor:
                cursor.execute(statement)


@pytest.mark.processes
def test_a_site_moves_from_sqlite_to_postgresql_and_back(tmp_path):
    there, back = tmp_path / "there.zip", tmp_path / "back.zip"
    with postgresql_database() as url, Site(tmp_path / "postgresql", DATABASE_URL=url) as site:
        site.run("restore", FROZEN[-1])
        site.run("adduser", "newcomer", "--role", "staff")
        verdict = site.run("verify").stdout
        site.run("backup", there)

    with Site(tmp_path / "sqlite") as site:
        site.run("restore", there)
        assert site.run("verify").stdout == verdict
        site.run("backup", back)

    assert unordered(tables_of(back)) == unordered(tables_of(there))


def unordered(tables):
    """The two databases sort text keys differently."""
    return {
        name: (table["last_id"], sorted(json.dumps(row, sort_keys=True) for row in table["rows"]))
        for name, table in tables.items()
    }
