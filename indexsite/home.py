"""The data folder, which must be found before the settings can load."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs

DEMO_CLOCK = "demo-clock"


def data_folder() -> Path:
    folder = Path(os.environ.get("INDEXDESK_HOME") or platformdirs.user_data_dir("indexdesk")).expanduser().resolve()
    return _made(folder)


def enter_demo_folder() -> None:
    """Point this process and its children at a demo folder, which never holds real data."""
    folder = data_folder() if os.environ.get("INDEXDESK_HOME") else _made(data_folder() / "demo")
    if any(folder.iterdir()) and not (folder / DEMO_CLOCK).exists():
        raise SystemExit(f"{folder} is not a demo folder and may hold real data. Set INDEXDESK_HOME to an empty one.")
    (folder / DEMO_CLOCK).touch()
    os.environ["INDEXDESK_HOME"] = str(folder)
    for name in ("INDEXDESK_SECRET_KEY", "INDEXDESK_URL"):
        os.environ.pop(name, None)


def secret_key(folder: Path) -> str:
    path = folder / "secret-key"
    if not path.exists():
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft:
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            # A link appears whole or not at all, and of two first users only one makes it.
            with suppress(FileExistsError):
                path.hardlink_to(draft.name)
    return path.read_text().strip()


def _made(folder: Path) -> Path:
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise SystemExit(f"Cannot use {folder} as the data folder: {error.strerror}.") from None
    return folder
