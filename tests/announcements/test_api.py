import pytest

from reviews.accounts import tokens
from reviews.accounts.models import Token
from reviews.levels.closing import close_all
from tests.announcements.notices import addition, deletion, propose, publish

API = "/api/v1"
CONSTITUENTS = f"{API}/indices/nikkei225/constituents"


def items(client, address, **query):
    response = client.get(address, query)
    assert response.status_code == 200, response.text
    return response.json()["items"]


def test_the_description_lists_every_route_and_all_only_read(db, client):
    paths = client.get(f"{API}/openapi.json").json()["paths"]
    assert f"{API}/indices/{{index}}/constituents" in paths
    assert {method for methods in paths.values() for method in methods} == {"get"}
    assert client.post(f"{API}/notices").status_code == 405


def test_constituents_come_with_exact_decimals_as_text(market, client):
    heaviest = items(client, CONSTITUENTS, on="2026-03-04")[-1]
    assert [heaviest[each] for each in ("code", "factor", "price", "weight")] == ["6857", "8.0", "1000", "80.000000"]


def test_a_future_day_has_the_published_changes_and_no_prices(market, client):
    publish(propose(addition(), deletion()))
    listed = items(client, CONSTITUENTS, on="2026-04-01")
    assert [(each["code"], each["weight"]) for each in listed] == [("1301", None), ("285A", None), ("6857", None)]


def test_levels_and_changes_are_cut_to_a_period(market, client):
    close_all()
    publish(propose(addition()))
    levels = items(client, f"{API}/indices/nikkei225/levels", **{"from": "2026-03-02", "to": "2026-03-02"})
    assert [(each["date"], each["level"]) for each in levels] == [("2026-03-02", "4500.00")]
    changes = items(client, f"{API}/indices/nikkei225/changes", **{"from": "2026-03-04"})
    assert [(each["code"], each["notice"]) for each in changes] == [("285A", "2026-001")]


def test_each_page_leads_to_the_next_and_keeps_the_question(market, client):
    first = client.get(CONSTITUENTS, {"on": "2026-03-04", "page_size": 2}).json()
    second = client.get(first["next"][first["next"].index(API) :]).json()
    assert (first["count"], len(first["items"]), second["next"]) == (3, 2, None)
    assert [(each["date"], each["code"]) for each in second["items"]] == [("2026-03-04", "6857")]


def test_a_notice_comes_with_its_content_files_and_corrections(review, notice, client):
    publish(propose(corrects=review))
    assert [each["number"] for each in items(client, f"{API}/notices", kind="review", q="285A")] == ["2026-001"]
    answer = client.get(f"{API}/notices/2026-001", headers={"Accept-Language": "ja"}).json()
    assert (answer["title"], answer["published_at"]) == (
        "日経平均株価の構成銘柄の定期見直しについて",
        "2026-03-05T15:30:00+09:00",
    )
    assert answer["corrected_by"] == ["2026-002"]
    assert answer["content"]["changes"][0]["factor"] == "0.7"
    assert [each["sha256"] for each in answer["files"]] == [each.sha256 for each in notice.files.all()]


def test_the_indices_and_the_coming_dates_are_listed(notice, client):
    assert items(client, f"{API}/indices")[0]["index"] == "nikkei225"
    dates = [(each["date"], each["occasion"], each["notice"]) for each in items(client, f"{API}/calendar")]
    assert dates[1:3] == [("2026-04-01", "effective", "2026-001"), ("2026-06-30", "base", None)]


def test_an_etag_holds_until_the_answer_changes(review, client):
    unchanged = {"If-None-Match": client.get(f"{API}/notices")["ETag"]}
    assert client.get(f"{API}/notices", headers=unchanged).status_code == 304
    publish(review)
    assert client.get(f"{API}/notices", headers=unchanged).status_code == 200


@pytest.mark.parametrize(
    ("address", "status", "cause"),
    [
        ("indices/topix/levels", 404, "Choose from: nikkei225"),
        ("notices?index=topix", 404, "Choose from: nikkei225"),
        ("notices/2026-001", 404, "There is no notice"),
        ("indices/nikkei225/constituents?on=2020-01-06", 404, "starts on 2026-02-27"),
        ("indices/nikkei225/constituents?on=soon", 422, "valid date"),
        ("indices/nikkei225/event", 404, "no such address"),
        ("indices/nikkei225/events?on=2026-03-06", 404, "still to come"),
        ("notices?page=0", 422, "greater than or equal to 1"),
    ],
)
def test_a_bad_question_is_answered_with_its_cause(market, client, address, status, cause):
    response = client.get(f"{API}/{address}")
    assert response.status_code == status
    assert cause in str(response.json()["detail"])


def test_a_site_that_requires_a_login_takes_a_token(notice, cast, client, settings):
    settings.REQUIRE_LOGIN = True
    token = {"Authorization": f"Bearer {tokens.issue(cast['analyst'], 'script', Token.Scope.READ)}"}
    for address in (f"{API}/notices", f"{API}/openapi.json"):
        assert client.get(address).status_code == 401
        assert client.get(address, headers={"Authorization": "Bearer wrong"}).status_code == 401
        assert client.get(address, headers=token).status_code == 200
    for address in ("/announcements/feed.atom", notice.files.first().get_absolute_url()):
        assert (client.get(address).status_code, client.get(address, headers=token).status_code) == (302, 200)


def test_head_gives_the_headers_of_get_and_no_body(market, client):
    got, head = client.get(CONSTITUENTS), client.head(CONSTITUENTS)
    assert (head.status_code, head["ETag"], head.content) == (200, got["ETag"], b"")
    assert client.head(f"{API}/notices/2026-001").status_code == 404


def test_the_description_names_the_token_and_each_routes_errors(db, client):
    document = client.get(f"{API}/openapi.json").json()
    assert document["components"]["securitySchemes"]["token"]["scheme"] == "bearer"
    for methods in document["paths"].values():
        assert {"200", "401", "404", "422", "429"} <= methods["get"]["responses"].keys()
        assert all(parameter["description"] for parameter in methods["get"]["parameters"])
    assert "only reads" in client.post(f"{API}/notices").json()["detail"]


def test_the_page_lists_every_route_in_the_readers_language(db, client):
    page = client.get(f"{API}/", headers={"Accept-Language": "ja"}).text
    paths = client.get(f"{API}/openapi.json").json()["paths"]
    assert [path for path in paths if f"<code>{path.removeprefix(API)}</code>" not in page] == []
    assert "Authorization: Bearer" in page
    assert "oldest first" not in page
