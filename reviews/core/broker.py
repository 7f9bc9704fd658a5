"""The broker is only a bell. If nobody hears it, the sweep rings again."""

import logging
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils.module_loading import import_string

if TYPE_CHECKING:
    from celery import Celery

logger = logging.getLogger(__name__)


def celery_app() -> "Celery":
    """Imported on first use: most commands never need it."""
    app: Celery = import_string(settings.BROKER_APP)
    return app


def ring(job_id: int) -> bool:
    """Tell the workers about a job. It never raises, and gives up at once on a broker that is down."""
    app = celery_app()
    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            app.send_task("run_job", [job_id], connection=connection, retry=False, ignore_result=True)
    except Exception as error:
        logger.warning("The broker did not take job %s (%s). It will be offered again.", job_id, type(error).__name__)
        return False
    return True
