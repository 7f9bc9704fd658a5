"""The `indexdesk` command."""

import gc
import os
import sys

from indexsite.home import enter_demo_folder


def main() -> None:
    if sys.platform == "win32":
        raise SystemExit("Index Desk does not run on Windows itself. Install it in WSL: https://aka.ms/wsl")
    os.environ["DJANGO_SETTINGS_MODULE"] = "indexsite.settings"
    # NumPy would start a thread per core in every process, for linear algebra that nothing here uses.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # The database and backups hold what is under embargo, and their folder may be one that others can enter.
    os.umask(0o077)
    words = sys.argv[1:]
    if words[:1] == ["demo"]:
        enter_demo_folder()
    start_django()
    if words in ([], ["help"], ["--help"], ["-h"]):
        sys.stdout.write(_overview())
        return
    from django.core.management import execute_from_command_line

    execute_from_command_line(["indexdesk", *words])


def start_django() -> None:
    # Importing makes no garbage, yet looking for some takes a good part of the start.
    gc.disable()
    import django

    django.setup()
    gc.freeze()
    # A review or an import builds many objects that all live on. The default would search them again and again.
    gc.set_threshold(50_000)
    gc.enable()


def _overview() -> str:
    """The product's commands, without Django's own."""
    from django.core.management import get_commands, load_command_class

    lines = [
        f"  {name:<14}{load_command_class(app, name).help}"
        for name, app in sorted(get_commands().items())
        if app.startswith("reviews.")
    ]
    return "\n".join(["Usage: indexdesk COMMAND [--help]", "", *lines, ""])
