"""The wheel, installed and run outside the checkout. pip builds the same one from a git URL."""

import json

import pandas as pd
import pytest

from tests.support.desk import BASE_DATE, CLIMBER, LAGGARD, TODAY, office_tables
from tests.support.site import ROOT

pytestmark = pytest.mark.processes


@pytest.mark.parametrize(("folder", "pattern"), [("templates", "*.*"), ("static", "*.*"), ("locale", "*.mo")])
def test_the_wheel_carries_every_template_static_file_and_catalogue(installed, folder, pattern):
    def files_in(parent):
        return {path.relative_to(parent) for path in (parent / folder).rglob(pattern)}

    assert files_in(installed / "indexsite") == files_in(ROOT) != set()


def test_the_installed_command_sets_up_a_demo_and_calculates_a_review(installed, installed_site, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    site, files = installed_site(tmp_path), tmp_path / "files"
    files.mkdir()
    for name, rows in office_tables().items():
        pd.DataFrame(rows).to_csv(files / f"{name}.csv", index=False)

    site.run("demo", "--empty", "--today", TODAY.date(), "--no-serve")
    site.run("import", files)
    review = json.loads(site.run("review", "nikkei225", BASE_DATE, "--json").stdout)

    assert [change["code"] for change in (*review["additions"], *review["deletions"])] == [CLIMBER, LAGGARD]
    assert site.python("from django.conf import settings; print(settings.ASSETS)") == str(installed / "indexsite")
