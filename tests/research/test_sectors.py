import csv
import io
import json
import subprocess
import sys
import zlib
from datetime import date

from calculation.nikkei225.review_parameters import SECTOR_MAP
from reviews.committee.models import Revision
from reviews.core.models import AuditEntry
from reviews.research.models import Scenario
from reviews.research.sectors import SectorRanking
from tests.calculation.reviewing.world import nikkei
from tests.exports.reading import pdf_pages
from tests.research.pages import assume, figures_of, rows_of, words
from tests.support.desk import CLIMBER, LAGGARD, STOCKS, code, price_row
from tests.support.site import ROOT
from tests.support.triggers import triggers_lifted

COLUMNS = ["sector", "rank_in_sector", "rank", "code", "name", "name_ja", "outcome", "next_in", "next_out"]


def file_of(response):
    reader = csv.DictReader(io.StringIO(response.content.decode("utf-8-sig")))
    assert reader.fieldnames == COLUMNS
    return {row["code"]: row for row in reader}


def in_line(rows, column):
    return [row["code"] for row in sorted((row for row in rows.values() if row[column]), key=lambda row: row[column])]


def with_outcome(rows, *outcomes):
    return {stock for stock, row in rows.items() if row["outcome"] in outcomes}


def test_the_file_lists_every_ranked_stock_and_its_queue_is_what_a_scenario_with_a_higher_limit_picks(member, lopsided):
    url = f"/proposals/{lopsided.pk}/"
    rows = file_of(member.get(f"{url}sectors.csv", headers={"Accept-Language": "ja"}))
    assert len(rows) == STOCKS
    assert list(rows[code(7)].values()) == ["Technology", "2", "8", code(7), "Company 7", "会社7", "stays", "", ""]
    assert (rows[CLIMBER]["outcome"], rows[LAGGARD]["outcome"]) == ("add", "delete")
    assert in_line(rows, "next_in") == [code(235), code(236)]

    assume(member, f"{url}what-if/", "parameter", key="change_limit", value="4")
    higher = file_of(member.get(f"{Scenario.objects.get().get_absolute_url()}sectors.csv"))
    assert with_outcome(higher, "add") - with_outcome(rows, "add") == set(in_line(rows, "next_in")[:1])
    assert with_outcome(higher, "delete") - with_outcome(rows, "delete") == set(in_line(rows, "next_out")[:1])
    assert file_of(member.get("/watch/nikkei225/sectors.csv")) == rows


def test_the_review_the_stock_page_the_watch_list_and_the_pack_name_the_same_stock_as_next(member, lopsided):
    url = f"/proposals/{lopsided.pk}/"
    rows = file_of(member.get(f"{url}sectors.csv"))
    first = rows[in_line(rows, "next_in")[0]]
    for page in (url, f"{url}ranking/", f"{url}sectors/", "/watch/"):
        assert f"Next in 1 {first['code']} {first['name']}" in words(member.get(page))
    pack = " ".join("".join(pdf_pages(member.get(f"{url}pack.pdf").content)).split())
    assert f"Next in 1 {first['code']} {first['name']}" in pack
    text = words(member.get(f"/stocks/{first['code']}/"))
    assert "number 1 in line for addition. Only the limit of 3 replacements stops it" in text
    assert f"The place went to: {code(230)} Company 230" in text
    assert "Rank: 230 against 235, a difference of 5. Sum of ranks: 460 against 470, a difference of 10." in text


def test_outcomes_allow_for_the_other_decisions_due_by_then(member, office):
    office.learn("nikkei225", designations=[{"code": code(3), "designation": "alert", "designated_on": "2026-03-04"}])
    replacement = next(change.code for change in office.event("nikkei225").revision.outcome.changes if change.holding)
    url = f"/proposals/{office.calculated_review().pk}/"
    rows = file_of(member.get(f"{url}sectors.csv"))
    assert (rows[code(3)]["outcome"], rows[replacement]["outcome"]) == ("outside", "stays")
    assert len(with_outcome(rows, "stays", "add")) == 225
    assert "Leaves separately" in words(member.get(f"{url}ranking/", {"q": code(3)}))


def test_a_sectors_list_has_its_line_and_is_sorted_searched_and_exported(member, lopsided):
    url = f"/proposals/{lopsided.pk}/sectors/"
    assert "Technology 65 32.5 38 → 36 +5.5 → +3.5" in words(member.get(url))
    page = member.get(url, {"sector": "Technology"})
    before, _line, after = words(page).partition("Technology: the appropriate number is 32.5")
    assert f"32 187 {code(187)}" in before
    assert after.startswith(f" 33 193 {code(193)}")
    assert rows_of(member.get(url, {"sector": "Technology", "sort": "-rank"}))[0] == code(469)
    assert rows_of(member.get(url, {"q": "会社１８７"}, headers={"HX-Request": "true"})) == [code(187)]
    assert list(file_of(member.get(url, {"q": code(187), "format": "csv"}))) == [code(187)]
    assert file_of(member.get(url, {"sector": "Nonsense", "format": "csv"})) == {}
    assert member.get(url, {"format": "xlsx"}).content.startswith(b"PK")


def test_any_number_of_sectors_is_ranked_and_a_stock_without_one_comes_last():
    sectors = SECTOR_MAP.history[0].value | {"Steel": "Metals", "Foods": "Groceries"}
    world = nikkei("TCT TTT mmm mcm", sector_map=sectors)
    world.stock("03")
    outcome = world.review().outcome
    ranking = SectorRanking(outcome.ranking, outcome.tables[0])
    assert len(ranking.sectors) == 8
    assert list(ranking.frame["sector"].unique()) == ["Technology", "Groceries", "Metals", "No sector"]


def test_the_gaps_are_followed_over_past_reviews_and_two_reviews_are_compared(member, office, review, travel):
    assert "no earlier review" in words(member.get(f"/proposals/{review.pk}/sectors/"))
    assert "No second review yet" in words(member.get("/rankings/nikkei225/compare/"))
    office.publish(review)
    travel("2026-09-01 10:00")
    ranks = range(1, STOCKS + 1)
    office.load(prices=[price_row("2026-07-31", rank) | ({"value": 10**13} if rank == 80 else {}) for rank in ranks])
    member.force_login(office.member)
    as_the_rules_give = words(member.get("/rankings/nikkei225/compare/"))
    later = office.calculated_review(base_date=date(2026, 7, 31))

    compared = words(member.get("/rankings/nikkei225/compare/"))
    assert AuditEntry.objects.filter(action="proposal.read", subject__endswith=f":{later.pk}").count() == 1
    for text in (compared, as_the_rules_give):
        assert "Top 75: 1 entered and 1 left. Top 450: 0 entered and 0 left." in text
        assert f"Entered {code(80)} Company 80 80 1 +79 Stays Left {code(75)} Company 75 75 76 −1" in text
    assert "Select a valid choice" in words(member.get("/rankings/nikkei225/compare/", {"left": "2020-01-31"}))
    page = member.get(f"/proposals/{later.pk}/sectors/")
    assert figures_of(page)[1]["data"][0]["x"] == ["2026-01-30", "2026-04-01", "2026-07-31", "2026-10-01"]
    assert "Technology +0.5 +0.5 +0.5 +0.5" in words(page)


def test_a_revision_that_release_1_0_stored_shows_the_same_and_stays_as_it_is(member, lopsided):
    url = f"/proposals/{lopsided.pk}/sectors.csv"
    expected, stored = member.get(url).content, json.loads(zlib.decompress(lopsided.revision.packed_outcome))
    del stored["ranking"]["queue"]
    for standing in stored["ranking"]["standings"]:
        del standing["rival"], standing["changes_anyway"], standing["is_available"]

    def store():
        packed = zlib.compress(json.dumps(stored).encode())
        with triggers_lifted():
            Revision.objects.update(packed_outcome=packed)
        return packed

    packed = store()
    assert member.get(url).content == expected
    assert bytes(Revision.objects.get().packed_outcome) == packed

    # Where today's rules would decide otherwise, they explain nothing.
    del stored["changes"][0]
    store()
    rows = file_of(member.get(url))
    assert (len(rows), in_line(rows, "next_in")) == (STOCKS, [])
    assert "Sector balance" in words(member.get(f"/proposals/{lopsided.pk}/sectors/"))


def test_an_index_without_sectors_says_so(member, office):
    assert "No sector ranking" in words(member.get("/watch/bank-top10/sectors/"))
    assert member.get("/watch/bank-top10/sectors.csv").status_code == 404


def test_commands_start_without_pandas_and_plotly():
    script = (
        "import sys, django; django.setup(); import indexsite.urls, reviews.research.templatetags.research; "
        "print([name for name in ('pandas', 'plotly.graph_objects') if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True).stdout == "[]\n"
