"""An outsider gets the same answer from every route, whether or not a change is waiting to be published."""

from datetime import timedelta
from itertools import product

from django.core.cache import cache
from django.test import Client

from reviews.announcements.data.files import DAILY_FILES
from reviews.committee.models import Proposal
from reviews.committee.releasing import release_due
from reviews.committee.services import publishing, starting
from reviews.core import clock
from reviews.core.models import Job
from reviews.indices.models import Decision
from reviews.levels.closing import close_all
from tests.support.desk import CLIMBER, TODAY, code
from tests.support.public import answer
from tests.support.routes import all_routes

DELISTED = code(3)
QUERIES = {
    "announcements:archive": ["", f"?q={CLIMBER}"],
    "announcements:calendar": ["?month=2026-04"],
    "announcements:list_constituents": ["?on=2026-04-01"],
    "levels:constituents": ["?on=2026-04-01"],
}


def addresses(guesses):
    """Each route with every guess at its parameters."""
    for route in all_routes():
        tried = {
            name: each for name in route.converters if (each := guesses.get((route.name, name), guesses.get(name)))
        }
        for values in product(*tried.values()):
            path = route.path(**dict(zip(tried, values, strict=True)))
            yield from (path + query for query in QUERIES.get(route.name, [""]))


def walk(outsiders, addresses):
    cache.clear()
    return {
        (who, method, address): answer(client, address, method)
        for who, client in outsiders.items()
        for address in addresses
        for method in ("GET", "POST")
        if method == "GET" or address.startswith(("/proposals/", "/events/"))
    }


def differences(before, after):
    return sorted({address for (who, method, address), seen in after.items() if before[who, method, address] != seen})


def guesses_at_what_comes_next():
    """What an outsider who knew the plan would try."""
    next_proposal = Proposal.objects.latest("id").pk + 1
    return {
        "pk": [next_proposal + 1],
        ("committee:detail", "pk"): [next_proposal, next_proposal + 1, next_proposal + 2],
        ("core:job", "pk"): [Job.objects.latest("id").pk + 1],
        ("announcements:for_decision", "pk"): [Decision.objects.latest("id").pk + 1],
        ("core:language", "code"): ["en"],
        "code": [CLIMBER],
        "ref": [f"{DELISTED}-designated-delisting-{clock.today()}"],
        "slug": ["nikkei225"],
        "index": ["nikkei225"],
        "on": ["latest"],
        ("announcements:daily_file", "name"): DAILY_FILES,
        "number": ["2026-001", "2026-002"],
        "stem": ["notice-2026-002-en"],
        "extension": ["csv"],
    }


def test_no_route_tells_a_visitor_or_an_analyst_of_an_unpublished_change(office, cast, time_machine):
    time_machine.move_to(TODAY, tick=False)
    designation = {"code": DELISTED, "designation": "delisting", "designated_on": clock.today()}
    office.learn("ex-financials", designations=[designation])
    published = office.publish(office.event("ex-financials"))
    close_all()
    outsiders = {"visitor": Client(), "analyst": Client()}
    outsiders["analyst"].force_login(cast["analyst"])
    guesses = guesses_at_what_comes_next()
    everywhere = list(addresses(guesses))
    assert QUERIES.keys() <= {route.name for route in all_routes()}
    without = walk(outsiders, everywhere)

    correction = starting.open_correction(office.staff, published, "Wrong date")
    review = office.calculated_review()
    office.scan("nikkei225")
    removal = office.approve(office.event("nikkei225"))
    publishing.schedule_release(office.staff, {removal: removal.revision_number}, TODAY + timedelta(hours=6))
    close_all()
    assert [correction.pk, review.pk, removal.pk] == guesses["committee:detail", "pk"]
    assert differences(without, walk(outsiders, everywhere)) == []

    # The same walk does notice a change once it is published.
    time_machine.shift(timedelta(hours=6))
    assert release_due()
    telling = ["/announcements/", "/calendar.ics", "/api/v1/indices/nikkei225/constituents?on=2026-04-01"]
    assert differences(without, walk(outsiders, telling)) == sorted(telling)
