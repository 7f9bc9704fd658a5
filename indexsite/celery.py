"""The Celery app. Its one task tells a worker to look at a row of the job table."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "indexsite.settings")

app = Celery("indexdesk")
app.config_from_object("django.conf:settings", namespace="CELERY")


@app.task(name="run_job")
def run_job(job_id: int) -> None:
    from reviews.core import jobs

    jobs.run(job_id)
