"""`indexdesk`, with one more job: it notes each start in a file, and ends when a second file appears."""

import os
import time

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "indexsite.settings"
django.setup()

from django.conf import settings  # noqa: E402

from indexsite.cli import main  # noqa: E402
from reviews.core import jobs  # noqa: E402


@jobs.job
def probe(job):
    with (settings.HOME / "starts").open("a") as starts:
        starts.write(f"{job.attempts}\n")
    while not (settings.HOME / "go").exists():
        time.sleep(0.05)


if __name__ == "__main__":
    main()
