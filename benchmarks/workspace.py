"""The data that the rows share. Each piece is made when first needed, and none outlasts the run."""

import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

from benchmarks.processes import INDEXDESK, run
from benchmarks.sizes import Sizes

Kind = Literal["story", "plain"]


class Workspace:
    def __init__(self, folder: Path, sizes: Sizes) -> None:
        self.folder, self.sizes = folder, sizes

    def files(self, kind: Kind, stocks: int) -> Path:
        """A folder of CSV tables."""
        path = self.folder / f"{kind}-{stocks}"
        if not path.exists():
            run(sys.executable, "-m", "benchmarks.markets", kind, stocks, self.sizes.days, path)
        return path

    def home(self, kind: Kind, stocks: int, *, prices: bool = True) -> Path:
        """A data folder into which those tables have been imported."""
        path = self.folder / f"home-{kind}-{stocks}-{prices}"
        if not path.exists():
            tables = [each for each in self.files(kind, stocks).iterdir() if prices or each.stem != "prices"]
            run(*INDEXDESK, "import", *tables, home=path)
        return path

    def demo(self, *, small: bool) -> Path:
        path = self.folder / f"demo-{small}"
        if not path.exists():
            run(*INDEXDESK, "demo", "--no-serve", *["--small"] * small, home=path)
        return path

    @contextmanager
    def copy_of(self, home: Path) -> Iterator[Path]:
        """For a trial that writes."""
        with TemporaryDirectory(dir=self.folder) as folder:
            yield Path(shutil.copytree(home, Path(folder) / "home"))
