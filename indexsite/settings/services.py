"""The database, the broker, the inbox, mail and logs."""

import os
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from indexsite import addresses
from indexsite.settings.environment import DEMO, HOME, amount, flag

# A demo folder lets anyone sign in, so it never reaches real data or real people.
_DATABASE_URL, _REDIS_URL, _MAIL_URL = (
    "" if DEMO else os.environ.get(name, "") for name in ("DATABASE_URL", "REDIS_URL", "INDEXDESK_MAIL_URL")
)


def _database() -> dict[str, Any]:
    if not _DATABASE_URL:
        return {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": HOME / "indexdesk.sqlite3",
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
                "transaction_mode": "IMMEDIATE",
                "timeout": 120,
            },
        }
    return addresses.postgresql_settings(_DATABASE_URL)


DATABASES = {"default": {**_database(), "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}}

# The rate limits count here. Django's default of 300 entries would forget them as soon as a crowd came.
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 50_000}}}

BROKER_APP = "indexsite.celery.app"
SWEEP_SECONDS = amount("INDEXDESK_SWEEP_SECONDS", 2)
JOB_LEASE_SECONDS = amount("INDEXDESK_LEASE_SECONDS", 15)

CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, object]
if _REDIS_URL:
    CELERY_BROKER_URL = addresses.redis_url(_REDIS_URL)
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "socket_connect_timeout": 2,
        "socket_timeout": 5,
        "socket_keepalive": True,
        # An acknowledgement that Redis is not there to take would use up one of the worker's places for good.
        # The sweep brings back the job of a dead worker, so Redis need neither hear of one nor redeliver.
        "ack_emulation": False,
    }
    CELERY_WORKER_PREFETCH_MULTIPLIER = 1
else:
    CELERY_BROKER_URL = "filesystem://localhost"
    CELERY_BROKER_TRANSPORT = "indexsite.broker:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        **dict.fromkeys(("data_folder_in", "data_folder_out", "control_folder"), str(HOME / "broker")),
        "polling_interval": 0.1,
    }
    # On this transport a worker acknowledges only every two seconds, and would pause at any limit.
    CELERY_WORKER_PREFETCH_MULTIPLIER = 0
# A process that is spawned, as on macOS, inherits neither the task nor the heartbeat.
CELERY_IMPORTS = ["indexsite.celery", "reviews.core.processes.worker"]
CELERY_TASK_DEFAULT_QUEUE = "indexdesk"
CELERY_TASK_ACKS_LATE = CELERY_TASK_IGNORE_RESULT = True
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = CELERY_BROKER_CHANNEL_ERROR_RETRY = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = False
CELERY_WORKER_ENABLE_REMOTE_CONTROL = CELERY_WORKER_HIJACK_ROOT_LOGGER = CELERY_WORKER_REDIRECT_STDOUTS = False

_INBOX = os.environ.get("INDEXDESK_INBOX")
INBOX = Path(_INBOX).expanduser().resolve() if _INBOX else None
INBOX_QUIET_SECONDS = amount("INDEXDESK_INBOX_QUIET_SECONDS", 10)
if INBOX and HOME.resolve().is_relative_to(INBOX):
    raise SystemExit("INDEXDESK_INBOX must not be the data folder or contain it: every file in the inbox is moved.")

DEFAULT_FROM_EMAIL = os.environ.get("INDEXDESK_MAIL_FROM") or "Index Desk <indexdesk@localhost>"
EMAIL_TIMEOUT = amount("INDEXDESK_MAIL_REPLY_SECONDS", 30)
# The wait for the answer to a whole mail, for which RFC 5321 (4.5.3.2.6) asks ten minutes.
EMAIL_DATA_TIMEOUT = amount("INDEXDESK_MAIL_ACCEPT_SECONDS", 600)
if not (EMAIL_TIMEOUT and EMAIL_DATA_TIMEOUT):
    raise SystemExit("INDEXDESK_MAIL_REPLY_SECONDS and INDEXDESK_MAIL_ACCEPT_SECONDS must be more than 0.")
if _MAIL_URL:
    _mail = addresses.mail_server(_MAIL_URL)
    EMAIL_HOST, EMAIL_PORT = _mail.hostname, _mail.port or addresses.SMTP_PORTS[_mail.scheme]
    EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = unquote(_mail.username or ""), unquote(_mail.password or "")
    EMAIL_USE_TLS, EMAIL_USE_SSL = _mail.scheme == "smtp+tls", _mail.scheme == "smtps"
else:
    EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    EMAIL_FILE_PATH = HOME / "mail"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "line": {
            "class": "logging.Formatter" if flag("INDEXDESK_LOG_DETAILS") else "indexsite.logs.DiscreetFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
        }
    },
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django": {"handlers": [], "level": "WARNING"}, "django.request": {"level": "ERROR"}},
}
