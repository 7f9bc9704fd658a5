from calculation.registry import INDICES
from reviews.committee.services import starting
from reviews.core.models import AuditEntry
from tests.exports.reading import pdf_pages
from tests.research.pages import figures_of, rows_of, words
from tests.support.desk import BASE_DATE, CLIMBER, LAGGARD, code, price_row

TABS = ("ranking/", "charts/", "trade/", "compare/", "what-if/")


def test_charts_lead_to_stocks_and_sectors_and_have_their_tables(member, review):
    page = member.get(f"/proposals/{review.pk}/charts/")
    measures, sectors, weights = figures_of(page)
    boundaries, marks = measures["data"][:2], measures["data"][2:]
    assert [line["name"] for line in boundaries] == ["Top 75", "Top 450"]
    assert sum(len(trace["x"]) for trace in marks) == 470
    assert marks[-1]["customdata"] == [f"/stocks/{CLIMBER}/"]
    assert {label["text"] for label in measures["layout"]["annotations"]} == {"1010 Company 10", "1460 Company 460"}
    assert "Non-constituents within the top 75: 1. Constituents outside the top 450: 1." in words(page)
    assert (sectors["data"][0]["name"], sectors["data"][0]["x"][:4]) == ("Gap before", [0.5, 0.5, 0.5, -0.5])
    assert rows_of(member.get(sectors["data"][0]["customdata"][0]))[:2] == [code(1), code(7)]
    assert sectors["layout"]["meta"]["narrow"]["xaxis.range"][0] < min(sectors["data"][0]["x"])
    assert weights["layout"]["shapes"][0]["x0"] == 10
    assert page.content.decode().count("<table") == 3


def test_a_zoom_names_every_stock_near_its_line(member, review):
    layout = figures_of(member.get(f"/proposals/{review.pk}/charts/", {"zoom": 450}))[0]["layout"]
    assert layout["yaxis"]["ticktext"] == [f"{code(rank)} Company {rank} ({rank})" for rank in range(439, 463)]
    assert [shape["y0"] for shape in layout["shapes"]] == [11.5]


def test_the_cap_chart_shows_the_weight_that_set_the_cap_off(member, office):
    office.load(prices=[price_row(BASE_DATE, 1) | {"close": 26_000, "high": 26_000, "low": 26_000}])
    page = member.get(f"/proposals/{office.calculated_review().pk}/charts/")
    tested, left = figures_of(page)[2]["data"]
    assert (tested["text"][0], left["text"][0]) == ("10.40%", "9.41%")
    assert "The largest weight on the base date is 10.40%, against a cap of 10%." in words(page)


def test_the_implied_trade_is_in_yen_shares_and_days_of_trading_value(member, review):
    url = f"/proposals/{review.pk}/trade/"
    # The climber enters at 3,000 × 0.7 in a sum of 226,100, and trades ¥9.9bn a day.
    assert f"{CLIMBER} Company 10 Buy – 0.929% ¥21,000,000,000 +7,000,000 ¥9,900,000,000 2.121" in words(
        member.get(url, {"size": 2261})
    )
    assert f"{LAGGARD} Company 460 Sell 0.444% – −¥10,000,000,000" in words(member.get(url, {"size": 2250}))
    in_japanese = words(member.get(url, {"oku": 22610}, headers={"Accept-Language": "ja"}))
    assert all(expected in in_japanese for expected in ("（億円）", "売買株数", "21,000,000,000円"))
    assert "greater than or equal to" in words(member.get(url, {"size": "-1"}))
    assert len(member.get(url, {"format": "csv"}).content.splitlines()) == 227


def test_two_revisions_are_compared_with_what_came_between(member, office, review):
    url = f"/proposals/{review.pk}/compare/"
    assert "No second revision yet" in words(member.get(url))
    office.choose(review, "halve", CLIMBER)
    text = words(member.get(url))
    assert f"{CLIMBER} Company 10 Addition: 0.7 Addition: 0.4, planned 0.7" in text
    assert "Halve the factor" in text
    assert "The same changes" in words(member.get(url, {"left": 2, "right": 2}))
    assert "Select a valid choice" in words(member.get(url, {"left": 9}))


def test_the_pack_holds_the_decision_and_names_its_reader_on_every_page(member, office, review):
    office.make_ready(office.choose(review, "halve", CLIMBER))
    pages = pdf_pages(member.get(f"/proposals/{review.pk}/pack.pdf").content)
    assert all("Under embargo. Copy for committee." in page for page in pages)
    for expected in ("Company 10", "For a test", "Sector balance", "Implied trade", "Support"):
        assert expected in "".join(pages)


def test_an_uncalculated_review_says_so_and_reading_is_logged_and_outsiders_are_turned_away(member, office, cast):
    url = f"/proposals/{starting.open_review(office.staff, INDICES['nikkei225'], BASE_DATE).pk}/"
    for tab, expected in zip(
        TABS, ("No ranking", "No ranking", "nothing to trade", "No second revision", "No ranking"), strict=True
    ):
        assert expected in words(member.get(url + tab))
    assert member.get(url + "pack.pdf").url == url
    assert AuditEntry.objects.filter(action="proposal.read", actor=office.member).count() == 1
    member.force_login(cast["analyst"])
    pages = [*(url + tab for tab in (*TABS, "pack.pdf")), "/rankings/", "/watch/", "/scenarios/", f"/stocks/{CLIMBER}/"]
    assert {member.get(page).status_code for page in pages} == {403}
