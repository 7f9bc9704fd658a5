"""The product's settings on a data folder and a database that belong to this process alone."""

import atexit
import os
import secrets
import shutil
import tempfile

_home = tempfile.mkdtemp(prefix="indexdesk-test-")
atexit.register(shutil.rmtree, _home, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith("INDEXDESK_") or name == "REDIS_URL"]:
    del os.environ[_name]
os.environ["INDEXDESK_HOME"] = _home

from indexsite.settings import *  # noqa: E402

_database = DATABASES["default"]
if _database["ENGINE"].endswith("sqlite3"):
    # A file rather than memory, so that threads really race.
    _database["TEST"] = {"NAME": f"{_home}/test.sqlite3"}
    _database["OPTIONS"] |= {"init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF", "timeout": 30}
else:
    _database["TEST"] = {"NAME": f"test_indexdesk_{secrets.token_hex(4)}"}
    _database["OPTIONS"]["options"] += " -c synchronous_commit=off"
_database["CONN_MAX_AGE"] = 0

# No worker listens here: jobs stay queued until a test calls `jobs.run_queued()`.
CELERY_BROKER_URL, CELERY_BROKER_TRANSPORT = "memory://localhost", "memory"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Tests move the clock by months while someone stays signed in.
SESSION_COOKIE_AGE = SESSION_IDLE_SECONDS = 10 * 365 * 24 * 3600
WHITENOISE_AUTOREFRESH = True
LOGGING_CONFIG = None
