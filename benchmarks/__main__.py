import argparse
import sys
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks import table
from benchmarks.processes import Failure
from benchmarks.rows import crowd, importing, json_files, levels, pages, review, scale
from benchmarks.sizes import QUICK, Sizes
from benchmarks.workspace import Workspace

ROWS = {
    "review": review,
    "import": importing,
    "json": json_files,
    "levels": levels,
    "pages": pages,
    "scale": scale,
    "crowd": crowd,
}


def main() -> int:
    """A missed target is a result. Only a row that cannot be measured makes the exit status 1."""
    names, sizes = _options()
    lines: list[table.Line] = []
    failures = 0
    with TemporaryDirectory(prefix="indexdesk-bench-") as folder:
        workspace = Workspace(Path(folder), sizes)
        for name in names:
            print(f"Measuring: {name}", file=sys.stderr)
            try:
                lines += ROWS[name].measure(workspace)
            except Failure as failure:
                print(f"The row “{name}” could not be measured. {failure}", file=sys.stderr)
                failures += 1
    runs = f"median of {sizes.repeats} runs ({sizes.short_repeats} for review and import)"
    print(f"{table.markdown(lines)}\n\n{table.machine()}; {runs}.")
    return min(failures, 1)


def _options() -> tuple[list[str], Sizes]:
    parser = argparse.ArgumentParser("python -m benchmarks", description="Measure Index Desk beside its alternatives.")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}; by default, all")
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to see that the rows run")
    parser.add_argument("--repeats", type=int, choices=range(1, 10, 2), help="runs of each side; the median counts")
    options = parser.parse_args()
    if unknown := [name for name in options.rows if name not in ROWS]:
        parser.error(f"there is no row “{unknown[0]}”; choose from {', '.join(ROWS)}")
    sizes = QUICK if options.quick else Sizes()
    return options.rows or list(ROWS), replace(sizes, repeats=options.repeats or sizes.repeats)


if __name__ == "__main__":
    sys.exit(main())
