"""Everything that a visitor can fetch, found from the URL configuration.

before = fetch_public(days=[yesterday, today, next_month])
...  # something that must stay secret
assert changed_addresses(before, fetch_public(days=[yesterday, today, next_month])) == []
"""

import csv
import io
import re
from itertools import product

from django.core.cache import cache
from django.test import Client

from calculation.registry import INDICES
from reviews.announcements.data.files import DAILY_FILES
from reviews.announcements.models import Notice
from reviews.indices.models import Decision
from tests.support.routes import all_routes

_CHANGES_EACH_TIME = re.compile(rb'(csrfmiddlewaretoken" value="|nonce=")[^"]+')
# The routes that take a day in their query, each with the query for that day.
_DATED = {
    "levels:constituents": "?on={day}",
    "levels:ledger": "?on={day}",
    "levels:method": "?on={day}",
    "announcements:files": "?index={index}&on={day}",
    "announcements:calendar": "?index={index}&month={day:%Y-%m}",
    **{
        f"announcements:{name}": "?on={day}"
        for name in ("list_constituents", "list_opening", "list_pro_forma", "list_events", "read_summary")
    },
}
_SEARCHED = ("announcements:archive", "announcements:feed", "announcements:list_notices", "search:search")


def public_routes():
    return [route for route in all_routes() if getattr(route.view, "access", None) == "public"]


def public_addresses(days=(), indices=INDICES, searches=()):
    """Every public route for each index, day, file and notice, and each search for these words."""
    numbers = list(Notice.objects.values_list("number", flat=True))
    values = {
        "slug": indices,
        "index": indices,
        "on": ["latest", *days],
        "name": DAILY_FILES,
        "extension": ["csv"],
        "number": numbers,
        "version": [1, 2],
        "pk": list(Decision.objects.values_list("pk", flat=True)),
    }
    routes, addresses = public_routes(), []
    assert {*_DATED, *_SEARCHED} <= {route.name for route in routes}
    for route in routes:
        names = [name for name in route.converters if name in values]
        for combination in product(*(values[name] for name in names)):
            given = dict(zip(names, combination, strict=True))
            path = route.path(**given, stem=f"notice-{given.get('number')}-en")
            query = _DATED.get(route.name, "")
            addresses += [path, *(path + query.format(index=index, day=day) for index in indices for day in days)]
            addresses += [f"{path}?q={words}" for words in searches if route.name in _SEARCHED]
    return list(dict.fromkeys(addresses))


def answer(client, address, method="GET"):
    """The status, headers and bytes, without what differs on every request. The client keeps its cookies."""
    cookies = {name: cookie.value for name, cookie in client.cookies.items()}
    response = client.generic(method, address)
    client.cookies.clear()
    client.cookies.load(cookies)
    assert response.status_code not in {429, 500}, address
    return response.status_code, dict(response.headers), _CHANGES_EACH_TIME.sub(b"", response.getvalue())


def fetch_public(days=(), indices=INDICES, searches=(), client=None):
    """The answer at each public address, as a visitor or as `client`'s user."""
    cache.clear()
    client = client or Client()
    return {address: answer(client, address) for address in public_addresses(days, indices, searches)}


def changed_addresses(before, after):
    return sorted(address for address in before.keys() | after.keys() if before.get(address) != after.get(address))


def read_file(client, index, day, name):
    """A daily file's rows, as a fund's program reads them."""
    response = client.get(f"/announcements/files/{index}/{day}/{name}.csv")
    assert response.status_code == 200, response.text
    return list(csv.DictReader(io.StringIO(response.content.decode("utf-8-sig"))))
