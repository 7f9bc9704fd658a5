"""The test's own process works on a site's database too, to set the scene and to see what came of it."""

from contextlib import contextmanager

import dj_database_url
import pytest
from django.db import connections

from reviews.announcements.models import OutgoingMail, Subscription
from reviews.core import clock, jobs, schema, sweeps
from reviews.core.models import User
from reviews.core.roles import Role
from tests.faults.controls import Clock
from tests.support.desk import TODAY, Office, office_tables

SUBSCRIBER = "fund@example.com"


def sqlite_url(folder):
    return f"sqlite:///{folder}/indexdesk.sqlite3"


@contextmanager
def connected_to(url):
    """Point the ORM at that database in place of the suite's."""
    database = dj_database_url.parse(url)
    if url.startswith("sqlite"):
        database["OPTIONS"] = {
            "init_command": "PRAGMA journal_mode=WAL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
        }
    usual = connections["default"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(connections.settings, "default", connections.configure_settings({"default": database})["default"])
        connections["default"] = connections.create_connection("default")
        try:
            yield
        finally:
            connections["default"].close()
            connections["default"] = usual


def tables_of_the_225():
    """The small office without its other indices, whose jobs would only take time."""
    return {
        name: [row for row in rows if row.get("index", "nikkei225") == "nikkei225"]
        for name, rows in office_tables().items()
    }


def add_people():
    for role in Role:
        User.objects.create(username=role.value, email=f"{role}@example.com").set_roles([role])
    Subscription.objects.create(email=SUBSCRIBER, language="en", indices=["nikkei225"], confirmed_at=clock.now())


def the_office():
    return Office({user.username: user for user in User.objects.all()})


def prepare(url, folder):
    """Fill an empty database: people, a subscriber, the 225 with its review to calculate, and nothing left to do."""
    with connected_to(url), pytest.MonkeyPatch.context() as patch:
        Clock(folder).move_to(TODAY)
        Clock(folder).install(patch.setattr)
        schema.ensure_current()
        add_people()
        the_office().load(**tables_of_the_225())
        sweeps.sweep()
        jobs.run_queued()
        OutgoingMail.objects.all().delete()
