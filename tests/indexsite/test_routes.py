"""Each role, on each route, with each method."""

import pytest
from django.apps import apps
from django.test import Client

from reviews.core.models import AuditEntry, User
from reviews.core.roles import Role
from tests.support.routes import all_routes

ROUTES = list(all_routes())
METHODS = ("GET", "POST", "DELETE")
VISITOR = "visitor"


def rule_of(route):
    return getattr(route.view, "access", None)


def expected(route, who):
    rule = rule_of(route)
    if rule in {"open", "public"}:
        return "admitted"
    if who == VISITOR:
        return "sent to sign in"
    return "admitted" if rule == "signed in" or who in rule else "forbidden"


def outcome(response):
    if response.get("Location", "").startswith("/accounts/login/?next="):
        return "sent to sign in"
    return {403: "forbidden", 429: "limited", 500: "failed", 503: "failed"}.get(response.status_code, "admitted")


def test_every_route_says_who_may_call_it():
    assert [route.name for route in ROUTES if rule_of(route) is None] == []


def test_there_is_no_admin_site_to_get_round_the_workflow():
    assert not apps.is_installed("django.contrib.admin")


def test_outsiders_are_let_into_no_part_of_the_office():
    inside = [route for route in ROUTES if route.name.startswith(("committee:", "market:", "meetings:", "operations:"))]

    assert {route.name for route in inside if expected(route, Role.ANALYST) == "admitted"} == {"committee:home"}


@pytest.mark.parametrize("who", [VISITOR, *Role.values])
def test_each_route_admits_exactly_those_whom_it_names(client, cast, who):
    client.raise_request_exception = False
    if who != VISITOR:
        client.force_login(cast[who])
    wrong = []

    for route in sorted(ROUTES, key=lambda route: route.name == "accounts:logout"):
        for method in METHODS:
            # Beyond any row of the cast, so that no request changes who is asking.
            got = outcome(client.generic(method, route.path(pk=10**6)))
            if got != expected(route, who):
                wrong.append(f"{method} {route.name}: {got}")

    assert wrong == []


def test_a_site_that_requires_a_login_shows_visitors_no_data(client, db, settings):
    settings.REQUIRE_LOGIN = True

    served = {route.name for route in ROUTES if client.get(route.path()).status_code == 200}

    ways_in = {"accounts:login", "accounts:forgotten", "accounts:choose_password"}
    assert served == {"core:healthz", "announcements:unsubscribe", *ways_in}


def test_no_route_takes_a_session_on_a_post_from_another_site(cast):
    client = Client(enforce_csrf_checks=True)
    cast["staff"].set_roles(Role)
    client.force_login(cast["staff"])

    taken = [route.name for route in ROUTES if client.post(route.path()).status_code not in {401, 403, 404, 405}]

    # Mail programs post to this one, and the key in its address is its proof.
    assert taken == ["announcements:unsubscribe"]


def test_only_these_routes_stay_open_when_the_site_requires_a_login():
    """Each is a way in, tells nothing, or asks for a key of its own."""
    assert {route.name for route in ROUTES if rule_of(route) == "open"} == {
        *(f"accounts:{name}" for name in ("login", "code", "logout", "forgotten", "choose_password")),
        *("accounts:first_administrator", "demo:sign_in", "core:healthz", "core:language"),
        *("announcements:unsubscribe", "levels:feed", "arrivals:feed"),
    }


def test_every_route_limits_a_visitors_requests(client, db, settings):
    settings.RATE_LIMITS = dict.fromkeys(settings.RATE_LIMITS, 0)

    assert [route.name for route in ROUTES if client.get(route.path()).status_code != 429] == []


def test_no_request_deletes_an_account(client, cast):
    cast["administrator"].set_roles(Role)
    client.force_login(cast["administrator"])

    for route in (route for route in ROUTES if route.name.startswith("accounts:") and "pk" in route.converters):
        for method in METHODS:
            client.generic(method, route.path(pk=cast["analyst"].pk))

    assert User.objects.count() == len(cast)
    assert AuditEntry.objects.filter(action="user.deactivated").exists()
