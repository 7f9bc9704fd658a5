import pytest
from django.test import Client

from reviews.announcements.models import Notice
from reviews.core.models import AuditEntry
from tests.support.desk import CLIMBER, code

TOYOTA = {"date": "2026-02-02", "code": code(1), "name": "Toyota Motor", "name_ja": "トヨタ自動車"}


def search(words, user=None, **query):
    client = Client()
    if user:
        client.force_login(user)
    return client.get("/search/", {"q": words, **query})


def stocks(response):
    return [stock.code for stock in response.context["stocks"]]


def proposals(response):
    return [result.proposal for result in response.context["proposals"]]


def test_a_stock_is_found_by_its_code_its_isin_and_its_names_past_and_present(office, cast):
    office.load(securities=[TOYOTA | {"isin": "JP3633400001"}])

    for user in (None, cast["staff"]):
        for words in (code(1), "１００１", "motor TOYOTA", "とよた", "ﾄﾖﾀ", "JP3633400001"):
            assert stocks(search(words, user)) == [code(1)], words
        assert stocks(search("Company 1001", user)) == [code(1)]
    assert "Toyota Motor" in search("Company 1001").text


def test_the_closest_stock_comes_first_with_its_indices_and_the_rest_are_paged(office):
    response = search("会社2")

    stock, indices = response.context["stock_rows"][0]
    assert stock.code == code(2)
    assert [index.slug for index in indices] == ["nikkei225", "bank-top10", "banks-high-dividend"]
    assert response.context["stocks"].paginator.count == 111
    assert stocks(search("会社2", stocks=2))[0] == code(27)


def test_only_insiders_find_a_name_or_a_listing_that_is_not_yet_public(office, cast):
    coming = {"date": "2026-06-01", "market": "prime"}
    office.load(
        securities=[coming | {"code": code(1), "name": "Secret Name"}, coming | {"code": "285A", "name": "Secret Co"}]
    )

    assert stocks(search("secret", cast["committee"])) == ["285A", code(1)]
    for outsider in (None, cast["analyst"]):
        assert stocks(search("secret", outsider)) == stocks(search("285A", outsider)) == []
        assert "Secret" not in search(code(1), outsider).text


def test_insiders_find_a_proposal_by_its_title_in_either_language_or_by_a_stock_that_it_changes(review, cast):
    readings = AuditEntry.objects.filter(action="proposal.read")

    for words in ("nikkei periodic", "定期見直し"):
        assert proposals(search(words, cast["auditor"])) == [review]
    assert proposals(search(code(300), cast["auditor"])) == []
    assert not readings.exists()

    assert proposals(search(CLIMBER, cast["auditor"])) == [review]
    assert readings.get().actor == cast["auditor"]
    assert review.get_absolute_url() not in search(CLIMBER, cast["analyst"]).text


def test_anyone_finds_a_notice_by_its_number_its_title_or_a_stock_under_its_new_name(office, review, cast):
    office.publish(review)
    office.load(securities=[TOYOTA | {"code": CLIMBER, "date": "2026-03-05"}])
    notice = Notice.objects.get()

    for words in (notice.number, "periodic review", "定期見直し", CLIMBER, "toyota"):
        assert list(search(words).context["notices"]) == [notice], words
    assert list(search(code(300)).context["notices"]) == []
    assert proposals(search("toyota", cast["staff"])) == [review]


@pytest.mark.parametrize("words", ["", "　", "<b>%_'\"", "x" * 5000])
def test_any_text_is_answered_on_an_empty_site_and_stays_text(db, words):
    response = search(words)

    assert "into the box at the top" in response.text
    assert "<b>" not in response.text


def test_the_box_is_left_out_for_those_who_could_not_use_it(client, db, settings):
    assert 'action="/search/"' in client.get("/accounts/login/", follow=True).text
    settings.REQUIRE_LOGIN = True
    assert 'action="/search/"' not in client.get("/accounts/login/", follow=True).text
