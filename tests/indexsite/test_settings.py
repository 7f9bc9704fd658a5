import os
import stat

import pytest
from django.core.management import CommandError, call_command
from django.db.migrations.recorder import MigrationRecorder

from indexsite import home
from tests.support.site import Site


@pytest.mark.processes
def test_behind_tls_djangos_deployment_check_finds_nothing(tmp_path):
    site = Site(tmp_path, INDEXDESK_URL="https://desk.example.com")

    assert "no issues (0 silenced)" in site.run("check", "--deploy", "--fail-level=WARNING").stdout


def test_the_secret_key_is_made_once_and_kept_private(tmp_path):
    key = home.secret_key(tmp_path)

    assert home.secret_key(tmp_path) == key != home.secret_key(tmp_path.parent)
    assert stat.S_IMODE((tmp_path / "secret-key").stat().st_mode) == 0o600


def test_the_demo_lives_apart_from_real_data(tmp_path, monkeypatch):
    monkeypatch.delenv("INDEXDESK_HOME")
    monkeypatch.setattr(home.platformdirs, "user_data_dir", lambda _name: tmp_path)

    home.enter_demo_folder()

    assert os.environ["INDEXDESK_HOME"] == str(tmp_path / "demo")
    assert list(tmp_path.rglob("demo-clock")) == [tmp_path / "demo/demo-clock"]


def test_a_folder_of_real_data_never_becomes_a_demo(tmp_path, monkeypatch):
    monkeypatch.setenv("INDEXDESK_HOME", str(tmp_path))
    (tmp_path / "indexdesk.sqlite3").touch()

    with pytest.raises(SystemExit, match="may hold real data"):
        home.enter_demo_folder()

    assert not (tmp_path / "demo-clock").exists()


def test_data_from_a_newer_version_is_refused(db):
    MigrationRecorder.Migration.objects.create(app="core", name="9999_from_the_future")

    with pytest.raises(CommandError, match="newer version"):
        call_command("schedule", "nikkei225", "2026")


@pytest.mark.processes
def test_the_migrations_describe_the_models(tmp_path):
    assert "No changes detected" in Site(tmp_path).run("makemigrations", "--check", "--dry-run").stdout


@pytest.mark.processes
def test_the_data_is_private_even_in_a_folder_that_others_can_enter(tmp_path):
    site = Site(tmp_path)
    site.home.chmod(0o755)

    site.run("shell", "--no-imports", "--command", "from django.db import connection; connection.cursor()")

    assert stat.S_IMODE((site.home / "indexdesk.sqlite3").stat().st_mode) == 0o600
