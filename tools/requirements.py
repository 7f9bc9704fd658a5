"""Pin what pyproject.toml needs at the versions now installed: `python -m tools.requirements`."""

import tomllib
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).resolve().parent.parent
HEADER = "# Everything that pyproject.toml needs, pinned. Written by `python -m tools.requirements`.\n"

# One file serves every platform: it lists what this one needs, and pip adds anything else that another does.
_PLATFORM = {"python_version": "3.11", "python_full_version": "3.11.7", "sys_platform": "linux"}


def declared() -> list[Requirement]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    return [Requirement(line) for line in project["dependencies"] + project["optional-dependencies"]["dev"]]


def pinned() -> dict[str, str]:
    lines = (ROOT / "requirements.txt").read_text().removeprefix(HEADER).splitlines()
    return dict(line.split("==") for line in lines)


def needed(requirements: Iterable[Requirement]) -> set[Requirement]:
    """The requirements, and those of the installed packages that meet them."""
    found: set[Requirement] = set()
    waiting = list(requirements)
    while waiting:
        if (requirement := waiting.pop()) not in found:
            found.add(requirement)
            waiting += _needs_of(requirement)
    return found


def _needs_of(requirement: Requirement) -> list[Requirement]:
    try:
        needs = map(Requirement, metadata.requires(requirement.name) or [])
    except metadata.PackageNotFoundError:
        return []
    platforms = [_PLATFORM | {"extra": extra} for extra in ("", *requirement.extras)]
    return [need for need in needs if not need.marker or any(map(need.marker.evaluate, platforms))]


if __name__ == "__main__":
    names = sorted({canonicalize_name(requirement.name) for requirement in needed(declared())})
    (ROOT / "requirements.txt").write_text(HEADER + "".join(f"{name}=={metadata.version(name)}\n" for name in names))
