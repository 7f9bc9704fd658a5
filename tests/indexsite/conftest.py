import subprocess
import sys

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.support.site import ROOT, Site


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """A folder into which pip has installed the wheel, without its dependencies."""
    folder = tmp_path_factory.mktemp("wheel")
    wheel = next(WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"]))
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-index", "--no-deps", "--no-compile"]
    subprocess.run([*pip, "--target", folder / "installed", wheel], check=True, capture_output=True)
    return folder / "installed"


@pytest.fixture(scope="session")
def installed_site(installed):
    """Makes a site that runs the installed `indexdesk`, and no code from the checkout."""

    def make(folder):
        site = Site(folder, PYTHONPATH=str(installed))
        site.command = [sys.executable, str(installed / "bin/indexdesk")]
        return site

    return make
