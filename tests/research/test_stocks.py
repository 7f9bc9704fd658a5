from reviews.core.models import AuditEntry
from tests.research.pages import rows_of, words
from tests.support.desk import BANKS, CLIMBER, LAGGARD, code, price_row


def test_a_stock_page_explains_all_four_indices_and_logs_what_is_under_embargo(member, review):
    text = words(member.get(f"/stocks/{CLIMBER}/"))
    for expected in (
        "Why is it not in the Nikkei 225?",
        "Proposed for 2026-04-01, under embargo. Addition: 0.7",
        "Ranked 6 for liquidity, within the top 75. 2(2)②",
        "Sum of ranks at the line: 150 69 above",
        "It is not classified under the Nikkei industry Banking. 3(2)",
        "It is not in the TSE sector Banks.",
        "Why is it in the TOPIX Ex-Financials?",
    ):
        assert expected in text
    assert AuditEntry.objects.filter(action="proposal.read").count() == 1
    assert "If 2026-01-30 were the base date Outside Next in 3 Ranked 13" in words(member.get(f"/stocks/{BANKS[12]}/"))
    assert member.get("/stocks/0000/").status_code == 404


def test_a_stock_page_follows_a_deletion_from_its_notice_into_history(member, office, review, travel):
    office.publish(review)
    assert "Announced for 2026-04-01. Deletion" in words(member.get(f"/stocks/{LAGGARD}/"))
    travel("2026-04-06 10:00")
    office.load(designations=[{"code": LAGGARD, "designation": "alert", "designated_on": "2026-04-03"}])
    member.force_login(office.member)
    text = words(member.get(f"/stocks/{LAGGARD}/"))
    assert "Deleted on 2026-04-01. Ranked 460" in text
    assert "On alert Since 2026-04-03" in text
    assert "Ranks Base date Rank Outcome 2026-01-30 460" in text
    assert rows_of(member.get("/stocks/", {"index": "bank-top10"})) == BANKS[:10]
    assert rows_of(member.get("/stocks/", {"q": "会社４６０"})) == [LAGGARD]


def test_the_watch_list_runs_on_any_day_and_sees_new_data_at_once(member, office):
    assert rows_of(member.get("/watch/")) == [CLIMBER, LAGGARD]
    soaring = price_row("2026-02-10", 1) | {"close": 50_000, "high": 50_000, "low": 50_000}
    office.load(prices=[soaring, *(price_row("2026-02-10", rank) for rank in range(2, 471))])
    assert rows_of(member.get("/watch/")) == [CLIMBER, LAGGARD, code(1)]
    assert rows_of(member.get("/watch/", {"on": "2026-02-09"})) == [CLIMBER, LAGGARD]
    assert rows_of(member.get("/watch/bank-top10/"))[0] == BANKS[0]
    for day, cause in [
        ("2026-02-08", "The exchange is closed"),
        ("2026-02-12", "Prices are loaded only up to 2026-02-10"),
        ("2026-01-29", "no constituents on 2026-01-29"),
        ("0001-01-01", "Check the year"),
        ("soon", "Enter a valid date"),
    ]:
        assert cause in words(member.get("/watch/nikkei225/", {"on": day}))
    assert member.get("/watch/ex-financials/").status_code == 404


def test_the_watch_list_knows_only_what_was_published_by_its_day(member, office, review):
    office.publish(review)
    office.load(prices=[price_row("2026-03-04", rank) for rank in range(1, 471)])
    assert rows_of(member.get("/watch/")) == []
    assert rows_of(member.get("/watch/", {"on": "2026-03-03"})) == [CLIMBER, LAGGARD]


def test_the_watch_list_counts_on_an_open_review_unless_told_not_to(member, office, review):
    assert "is still open" in words(member.get("/watch/"))
    office.load(prices=[price_row("2026-03-04", rank) for rank in range(1, 471)])
    page = member.get("/watch/")
    assert "The review effective 2026-04-01 is still open. This assumes that it goes through" in words(page)
    assert rows_of(page) == []
    assert AuditEntry.objects.filter(action="proposal.read", actor=office.member).count() == 1
    assert "Assuming that the review effective 2026-04-01 goes through" in words(member.get(f"/stocks/{CLIMBER}/"))

    page = member.get("/watch/", {"assume": "no"})
    assert rows_of(page) == [CLIMBER, LAGGARD]
    assert words(page).count("In the open review") == 2
    assert rows_of(member.get("/watch/nikkei225/", {"assume": "no", "status": "changing"}))[0] == CLIMBER


def test_japanese_counts_a_banks_size_in_its_own_units(member, office):
    text = words(member.get(f"/stocks/{BANKS[12]}/", headers={"Accept-Language": "ja"}))
    assert "時価総額9,260億円で13位です。" in text
    assert "ラインまであと3位" in text


def test_an_empty_desk_says_what_to_load(member):
    assert "No prices yet" in words(member.get("/watch/"))
    assert "No prices yet" in words(member.get("/watch/nikkei225/"))
    assert "No stocks yet" in words(member.get("/stocks/"))
    assert "No review has been calculated yet" in words(member.get("/rankings/"))
    assert "No scenarios yet" in words(member.get("/scenarios/"))
