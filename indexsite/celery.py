"""The Celery app. Its one task tells a worker to look at a row of the job table."""

import os

from celery import Celery
from django.db import connection

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "indexsite.settings")

app = Celery("indexdesk")
app.config_from_object("django.conf:settings", namespace="CELERY")


@app.task(name="run_job")
def run_job(job_id: int) -> None:
    from reviews.core import jobs

    try:
        jobs.run(job_id)
    finally:
        # Celery does this only in a forked process. A spawned one would keep a broken connection for ever.
        connection.close()
