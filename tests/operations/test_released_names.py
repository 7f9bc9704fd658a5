"""Stored rows and other people's programs know things by name, so no name of a release may go, nor a column move."""

import json
from pathlib import Path

import pytest

from tools.released_names import released_names

RELEASES = sorted(Path(__file__).with_name("frozen").glob("*.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)


@each_release
def test_every_released_name_is_still_known(release):
    released, today = json.loads(release.read_text())["names"], released_names()["names"]
    gone = [(kind, name) for kind, names in released.items() for name in names if name not in today.get(kind, [])]
    assert gone == []


@each_release
def test_new_columns_come_after_the_released_ones(release):
    released, today = json.loads(release.read_text())["columns"], released_names()["columns"]
    assert {file: today.get(file, [])[: len(columns)] for file, columns in released.items()} == released
