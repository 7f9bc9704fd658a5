"""The broker is only a bell. If nobody hears it, the sweep rings again."""

import logging
import ssl
from typing import TYPE_CHECKING

from django.conf import settings
from django.utils.module_loading import import_string

from calculation.messages import Refusal

if TYPE_CHECKING:
    from celery import Celery

logger = logging.getLogger(__name__)


def celery_app() -> "Celery":
    """Imported on first use: most commands never need it."""
    app: Celery = import_string(settings.BROKER_APP)
    return app


def require_usable() -> None:
    """Refuse a Redis that answers and will never let this site in. One that is down may come back, so it passes."""
    if not settings.CELERY_BROKER_URL.startswith("redis"):
        return
    try:
        with celery_app().connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
    except Exception as error:
        if cause := _lasting_cause(error):
            raise Refusal("REDIS_URL cannot work: %(cause)s", cause=str(cause)) from None


def _lasting_cause(error: BaseException | None) -> BaseException | None:
    """Under kombu's and redis-py's wrappings: a refused certificate, password or database number."""
    from redis.exceptions import AuthenticationError, NoPermissionError

    while error:
        is_refused_by_tls = isinstance(error, ssl.SSLError) and not isinstance(error, ssl.SSLEOFError)
        if is_refused_by_tls or isinstance(error, AuthenticationError | NoPermissionError) or "DB index" in str(error):
            return error
        error = error.__cause__ or error.__context__
    return None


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
