import logging

import pytest
from django.contrib.auth.models import AnonymousUser
from django.db import OperationalError
from django.http import HttpResponse
from django.template import RequestContext, Template
from django.urls import path

from calculation.messages import Refusal
from indexsite import urls
from indexsite.logs import DiscreetFormatter
from reviews.core.access import public
from reviews.core.charts import figure_data
from reviews.core.navigation import sections_for
from reviews.core.pages import paginate, showing_refusal, wants_fragment
from reviews.core.rate_limits import RateLimitMiddleware, client_address, rate_limit


def refusing(request):
    with showing_refusal(request):
        raise Refusal("Cannot add %(name)s.", name="<b>")
    return HttpResponse("<p>fragment</p>")


def failing(request, code):
    raise OperationalError(code) if "outage" in request.GET else KeyError(code)


urlpatterns = [
    path("refusing/", public(refusing)),
    path("failing/<code>/", public(failing)),
    path("notice/", rate_limit("notice")(public(lambda request: HttpResponse()))),
    *urls.urlpatterns,
]
handler400, handler500 = urls.handler400, urls.handler500
pytestmark = [pytest.mark.urls(__name__), pytest.mark.django_db]


def test_a_fragment_brings_its_messages_as_text(client):
    fragment = client.post("/refusing/", headers={"HX-Request": "true"}).text

    assert fragment.startswith('<p>fragment</p><div hx-swap-oob="innerHTML:#messages">')
    assert "Cannot add &lt;b&gt;." in fragment


def test_back_gets_the_whole_page(rf):
    assert wants_fragment(rf.get("/", headers={"HX-Request": "true"}))
    assert not wants_fragment(rf.get("/", headers={"HX-Request": "true", "HX-History-Restore-Request": "true"}))


def test_nothing_that_a_signed_in_user_sees_is_stored_or_scripted_inline(client, cast):
    client.force_login(cast["staff"])

    response = client.get("/accounts/profile/")

    assert response["Cache-Control"] == "no-store"
    assert "HX-Request" in response["Vary"]
    assert "script-src 'self'" in response["Content-Security-Policy"].split("; ")


def test_the_language_switch_outranks_the_browser(client):
    assert client.get("/language/ja/?next=/accounts/login/").url == "/accounts/login/"
    assert '<html lang="ja">' in client.get("/accounts/login/", headers={"Accept-Language": "en"}).text
    assert client.get("/language/en/?next=//example.com").url == "/"


def test_navigation_offers_each_role_its_own_pages(rf, cast):
    def links(role):
        request = rf.get("/users/7/")
        request.user = cast[role]
        return {link.url: link.is_current for section in sections_for(request) for link in section.links}

    assert [url for url, is_current in links("administrator").items() if is_current] == ["/users/"]
    assert "/users/" not in links("staff")
    assert "/announcements/" in links("analyst")
    assert "/proposals/" not in links("analyst")


def test_pagination_keeps_the_filters(rf):
    request = rf.get("/?q=bank&page=2")

    links = Template("{% pagination page %}").render(RequestContext(request, {"page": paginate(request, range(120))}))

    assert "51–100 of 120" in links
    assert 'href="?q=bank&amp;page=3" rel="next"' in links


def test_names_in_a_chart_stay_text():
    trace = {"text": ['<a href="x">A&B</a>\n285A'], "hovertemplate": "%{text}<br>", "y": [1.5]}

    assert figure_data({"data": [trace]})["data"] == [trace | {"text": ['&lt;a href="x"&gt;A&amp;B&lt;/a&gt;<br>285A']}]


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        ("/nowhere/", 404, "Page not found"),
        ("/announcements/?q=%00", 400, "Bad request"),
        ("/failing/285A/", 500, "Something went wrong"),
        ("/failing/285A/?outage", 503, "database is not available"),
    ],
)
def test_a_fault_gets_a_page_that_names_it(client, address, status, words):
    client.raise_request_exception = False

    response = client.get(address)

    assert (response.status_code, words in response.text) == (status, True)


def test_the_log_says_where_a_request_failed_but_not_on_which_stock(client, caplog):
    client.raise_request_exception = False
    caplog.handler.setFormatter(DiscreetFormatter())
    code = "285" + "A"

    with caplog.at_level(logging.ERROR):
        client.get(f"/failing/{code}/")

    assert all(part in caplog.text for part in ("Status 500 at failing/<code>/", "KeyError", "in failing"))
    assert code not in caplog.text


def test_a_visitor_is_limited_by_address_but_can_still_fetch_notices(client, cast, settings, time_machine):
    time_machine.move_to("2026-03-05 10:00:15+00:00", tick=False)
    settings.RATE_LIMITS = settings.RATE_LIMITS | {"default": 2}

    assert [client.get("/refusing/").status_code for _ in range(3)] == [200, 200, 429]
    assert client.get("/refusing/")["Retry-After"] == "45"
    assert client.get("/refusing/", REMOTE_ADDR="192.0.2.1").status_code == 200
    assert client.get("/notice/").status_code == 200
    time_machine.shift(45)
    assert client.get("/refusing/").status_code == 200


@pytest.mark.parametrize(("proxies", "believed"), [(0, "127.0.0.1"), (1, "192.0.2.2"), (2, "192.0.2.1")])
def test_a_forwarded_address_is_believed_only_from_our_proxies(rf, settings, proxies, believed):
    settings.TRUSTED_PROXIES = proxies

    assert client_address(rf.get("/", headers={"X-Forwarded-For": "192.0.2.1, 192.0.2.2"})) == believed


def test_a_crowd_of_other_visitors_does_not_make_the_limit_forget_one(rf, settings, time_machine):
    time_machine.move_to("2026-03-05 10:00:15+00:00", tick=False)
    settings.RATE_LIMITS = settings.RATE_LIMITS | {"default": 1}
    limiter = RateLimitMiddleware(refusing)

    def is_limited(number):
        request = rf.get("/", REMOTE_ADDR=f"2001:db8::{number:x}")
        request.user = AnonymousUser()
        return limiter.process_view(request, refusing) is not None

    assert [is_limited(number) for number in [*range(1000), 0]] == [False] * 1000 + [True]
