"""Where this site is, and what kind it is."""

import os
from pathlib import Path

from indexsite.home import DEMO_CLOCK, data_folder

_PACKAGE = Path(__file__).resolve().parent.parent

# A wheel carries the templates, static files and catalogues inside this package; a checkout has them beside it.
ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
HOME = data_folder()
DEMO_CLOCK_FILE = HOME / DEMO_CLOCK
DEMO = DEMO_CLOCK_FILE.exists()
SITE_URL = (os.environ.get("INDEXDESK_URL") or "http://127.0.0.1:8000").rstrip("/")

if not SITE_URL.startswith(("http://", "https://")):
    raise SystemExit("INDEXDESK_URL must start with https:// or http://.")


def flag(name: str) -> bool:
    """A misspelt value must not quietly leave a safeguard off."""
    value = os.environ.get(name, "").lower()
    if value not in {"", "0", "false", "no", "1", "true", "yes"}:
        raise SystemExit(f"{name} must be 1 or 0.")
    return value in {"1", "true", "yes"}


def amount(name: str, default: float) -> float:
    value = os.environ.get(name) or str(default)
    if not value.replace(".", "", 1).isdecimal():
        raise SystemExit(f"{name} must be a number.")
    return float(value)
