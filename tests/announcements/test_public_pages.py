"""The front page, an index's fact sheet and its method, and the way there from a notice."""

import re
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest
from django.core.cache import cache
from django.utils.html import strip_tags

from calculation.registry import INDICES
from reviews.core import clock
from reviews.levels.models import DailyClose
from tests.announcements.notices import EFFECTIVE, addition, deletion, propose, publish
from tests.support.editions import amend

NIKKEI = INDICES["nikkei225"]
METHOD = "/indices/nikkei225/method/"


def words(response):
    return " ".join(strip_tags(response.text.replace("><", "> <")).split())


def close(day, level, total_return=None):
    figures = {"level": Decimal(level), "total_return": total_return and Decimal(total_return), "divisor": Decimal(2)}
    DailyClose.objects.create(index=NIKKEI.slug, date=day, import_id=0, published_at=clock.now(), **figures)


def cited(change, clause):
    return replace(change, reason=replace(change.reason, clause=clause))


@pytest.mark.parametrize("role", [None, "analyst"])
def test_outsiders_land_on_the_levels_the_coming_changes_and_the_notices(market, client, cast, role):
    close("2026-03-03", "5000.00")
    close("2026-03-04", "5050.00")
    proposal = propose(addition(), deletion())
    if role:
        client.force_login(cast[role])
    before = words(client.get("/"))
    assert "Nikkei 225 5,050.00 +50.00 (+1.00%) Close of 2026-03-04" in before
    assert all(str(index.name) in before for index in INDICES.values())
    assert "Nikkei 225 2026-03-17 2026-04-01" in before
    assert "285A" not in before

    notice = publish(proposal)

    page = client.get("/")
    assert "2026-04-01 (Wed) · Nikkei 225 Read the notice Add 285A Aoba Memory Delete 6674 Kita Battery" in words(page)
    assert f'href="{notice.get_absolute_url()}"' in page.text


def test_a_site_that_requires_a_login_has_no_front_page_for_visitors(client, db, settings):
    settings.REQUIRE_LOGIN = True
    assert client.get("/").url == "/accounts/login/?next=/"


def test_a_change_is_coming_until_its_day_and_as_its_correction_has_it(market, client, time_machine):
    def coming():
        found = client.get("/indices/nikkei225/").context["coming"]
        return [(changes.date, changes.decision, [*changes.stocks[0].names]) for changes in found]

    first = propose(addition(), deletion())
    publish(first)
    correction = propose(deletion(day=date(2026, 4, 2)), corrects=first)
    publish(correction)
    assert coming() == [(date(2026, 4, 2), correction.decision_id, ["6674"])]
    time_machine.move_to("2026-04-02 00:00 +00:00")
    assert coming() == []


def test_a_long_list_of_changes_is_cut_short_and_counted(market, client):
    publish(propose(*(addition(str(code)) for code in range(2000, 2010))))
    assert "2005 and 4 more stocks" in words(client.get("/"))


def test_a_return_is_empty_where_its_series_is_too_short(market, client):
    close("2025-12-30", "4000")
    close("2026-02-04", "5000", "8000")
    close("2026-03-04", "4900", "8080")

    page = words(client.get("/indices/nikkei225/"))

    assert "1 month −2.00 +1.00 3 months – – 6 months – – Year to date +22.50 – 1 year – –" in page
    assert str(NIKKEI.description) in page


def test_the_method_gives_the_numbers_of_its_day_with_their_basis_and_what_follows(march, client):
    amend(NIKKEI, EFFECTIVE, cap_threshold="0.085")

    def cap(query=""):
        return re.search(r"Weight cap threshold (.*?) Weight below", words(client.get(METHOD + query)))[1]

    assert cap() == "10% Guidebook · since 2024-10-01 From 2026-04-01: 8.5%"
    assert cap("?on=2026-04-01") == "8.5% House rule · since 2026-04-01"
    assert cap("?on=2023-10-01") == "11% Guidebook · since 2023-10-01 From 2024-10-01: 10%"
    assert cap("?on=2020-01-06") == "– Not yet in force From 2022-10-01: 12%"
    assert "Enter a valid date" in client.get(f"{METHOD}?on=soon").text


@pytest.mark.parametrize(("language", "title"), [("en", "Changes for liquidity"), ("ja", "流動性による入れ替え")])
def test_a_notice_links_to_the_method_as_of_its_day_and_keeps_its_words(march, client, time_machine, language, title):
    client.cookies["django_language"] = language
    notice = publish(propose(cited(addition(), "2(2)②"), cited(deletion(), "9(9)")))
    cache.clear()

    page = client.get(notice.get_absolute_url(), headers={"Accept-Language": language})

    assert re.findall(r'<a href="([^"]+/method/[^"]*)">(.*?)</a>', page.text) == [
        (f"{METHOD}?on=2026-03-05#clause-2-2-2", "2(2)②")
    ]
    tables = notice.stored_content[language]["letter"]["parts"][0]["tables"]
    assert [row["reason"] in strip_tags(page.text) for table in tables for row in table["rows"]] == [True, True]

    time_machine.move_to("2026-03-09 00:00 +00:00")
    then = words(client.get(f"{METHOD}?on=2026-03-05"))
    amend(NIKKEI, date(2026, 1, 5), top_rank=61)
    assert title in then
    assert words(client.get(f"{METHOD}?on=2026-03-05")) == then
    assert " 61 " in words(client.get(METHOD))
