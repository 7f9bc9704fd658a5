from celery import shared_task

from reviews.core import jobs, sweeps


@shared_task
def run_job(job_id: int) -> None:
    jobs.run(job_id)


@shared_task
def sweep() -> None:
    sweeps.sweep()
