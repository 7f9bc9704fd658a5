"""`indexdesk demo`, as a real process."""

import os
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

MANAGE = Path(__file__).parents[2] / "manage.py"


def demo(home, *words):
    environment = os.environ | {"INDEXDESK_HOME": str(home)}
    command = [sys.executable, MANAGE, "demo", *words]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def query(home, statement):
    (path,) = home.glob("*.sqlite3")
    with closing(sqlite3.connect(path)) as database, database:
        return [row[0] for row in database.execute(statement)]


@pytest.mark.processes
def test_a_folder_with_other_data_is_refused_and_left_alone(tmp_path):
    (tmp_path / "indexdesk.sqlite3").write_text("real")
    result = demo(tmp_path, "--reset", "--no-serve")
    assert (result.returncode, "not a demo folder" in result.stderr) == (1, True)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("indexdesk.sqlite3", "real")]


def test_a_program_cannot_run_the_command_on_real_data():
    with pytest.raises(CommandError, match="not a demo folder"):
        call_command("demo", "--reset", "--no-serve")


@pytest.mark.processes
def test_an_empty_demo_is_kept_until_a_reset_that_can_go_through(tmp_path):
    assert "Its date is 2026-03-05" in demo(tmp_path, "--empty", "--today=2026-03-05", "--no-serve").stderr
    assert len(query(tmp_path, "SELECT username FROM core_user")) == 6
    query(tmp_path, "UPDATE core_user SET last_name = 'kept'")

    assert "Add --reset" in demo(tmp_path, "--small", "--no-serve").stderr
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Cannot listen" in demo(tmp_path, "--reset", f"--port={taken.getsockname()[1]}").stderr
    assert query(tmp_path, "SELECT DISTINCT last_name FROM core_user") == ["kept"]

    assert "Its date is 2025-01-06" in demo(tmp_path, "--reset", "--empty", "--today=2025-01-06", "--no-serve").stderr
    assert query(tmp_path, "SELECT DISTINCT last_name FROM core_user") == [""]
