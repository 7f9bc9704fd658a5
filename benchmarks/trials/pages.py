"""Three pages of a demo, each beside the admin's list of as many rows, through the same middleware."""

import re
from statistics import median
from time import perf_counter
from typing import Any

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from benchmarks.admin_site.urls import ClassificationAdmin
from benchmarks.sizes import REVIEW_INDEX
from benchmarks.trials.live_review import live_review
from reviews.core.models import User
from reviews.core.roles import Role
from reviews.demo.accounts import account_of

_REQUESTS = 15


def report() -> dict[str, Any]:
    review = live_review()
    addresses = {
        "Ranking": reverse("research:ranking", args=[review.pk]),
        "Proposal": review.get_absolute_url(),
        "Index": reverse("levels:index", args=[REVIEW_INDEX]),
    }
    staff, superuser = _client(account_of(Role.STAFF)), _client(User.objects.create_superuser("yardstick"))
    return {name: _compare(staff, address, superuser) for name, address in addresses.items()}


def _compare(staff: Client, address: str, superuser: Client) -> dict[str, Any]:
    first = _time(staff, address)
    with CaptureQueriesContext(connection) as queries:
        rows = _row_count(_get(staff, address))
    query_count = len(queries)
    ClassificationAdmin.list_per_page = rows
    changelist = reverse("admin:market_classification_changelist")
    admin_rows = _row_count(_get(superuser, changelist))
    times = [(_time(staff, address), _time(superuser, changelist)) for _ in range(_REQUESTS)]
    ours, theirs = map(median, zip(*times, strict=True))
    return {
        "rows": rows,
        "queries": query_count,
        "first": first,
        "seconds": ours,
        "admin_rows": admin_rows,
        "admin_seconds": theirs,
    }


def _client(user: User) -> Client:
    client = Client(headers={"host": "127.0.0.1"})
    client.force_login(user)
    return client


def _get(client: Client, address: str) -> str:
    response = client.get(address)
    if response.status_code != 200:
        raise SystemExit(f"{address} answered {response.status_code}.")
    return response.content.decode()


def _time(client: Client, address: str) -> float:
    started = perf_counter()
    _get(client, address)
    return perf_counter() - started


def _row_count(page: str) -> int:
    return sum(body.count("<tr") for body in re.findall(r"<tbody.*?</tbody>", page, re.DOTALL))
