"""Write a backup of a small made-up site: `python -m tools.frozen_site FILE`.

Once a version is released, its file stays as it is. A later version adds a file of its own beside it.
"""

import argparse
import os
import tempfile
from pathlib import Path

import django
from django.core.management import call_command


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    file = parser.parse_args().file
    for name in [each for each in os.environ if each.startswith("INDEXDESK_") or each in {"DATABASE_URL", "REDIS_URL"}]:
        del os.environ[name]
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(INDEXDESK_HOME=home, DJANGO_SETTINGS_MODULE="indexsite.settings")
        django.setup()
        from tools.frozen_site.story import act_out

        call_command("migrate", verbosity=0)
        act_out()
        call_command("verify")
        call_command("backup", str(file))


if __name__ == "__main__":
    main()
