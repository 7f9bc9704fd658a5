"""Nothing that a visitor can fetch, for any date, depends on a fact that is not yet public."""

import tomllib
from datetime import date

from django.test import Client

from reviews.market.importing.tables import ACTIONS
from tests.support.desk import BANKS, CLIMBER, code
from tests.support.public import changed_addresses, fetch_public, public_routes
from tests.support.site import ROOT
from tests.support.week import NIKKEI, TOP10, day

DAYS = [date(2026, 3, 4), date(2026, 4, 20)]
TOMORROW, FAR = "2026-03-06", "2026-04-15"
BANK = BANKS[0]
SECRETS = {
    "securities": [
        {"date": FAR, "code": BANK, "name": "SecretName", "isin": "JP3633400001"},
        {"date": FAR, "code": code(5), "tse_sector": "7050", "nikkei_industry": "Banking"},
        {"date": FAR, "code": "9001", "name": "SecretCo", "market": "prime", "topix": "yes"},
    ],
    "shares": [
        {"date": TOMORROW, "code": BANKS[1], "shares": 950 * 10**6, "announced_on": TOMORROW},
        {"date": FAR, "code": code(3), "free_float": "0.5"},
    ],
    "actions": [
        {"code": BANK, "action": "split", "date": TOMORROW, "ratio": 2, "announced_on": TOMORROW},
        {"code": code(4), "action": "rights", "date": FAR, "ratio": "0.5", "price": 500},
        {"code": BANKS[2], "action": "spin_off", "date": "2026-04-16", "ratio": 1, "price": 200}
        | {"new_code": "9001", "new_listing_date": "2026-04-22"},
        {"code": code(7), "action": "delisting", "date": FAR},
    ],
    "designations": [{"code": code(9), "designation": "alert", "designated_on": "2026-04-01"}],
    "dividends": [
        {"code": BANK, "record_date": "2026-03-31", "ex_date": "2026-03-30", "estimate": 20},
        {"code": BANKS[3], "record_date": "2026-02-27", "actual": 15, "announced_on": "2026-03-20"},
    ],
    "prices": [{"date": "2026-03-09", "code": BANK, "close": 510}],
    "history": [{"index": "banks-high-dividend", "date": FAR, "code": BANKS[20], "change": "add", "factor": 1}],
}


def test_no_byte_changes_with_facts_that_are_not_public_or_proposals_that_are_not_published(week, cast):
    week.tell(dividends=[{"code": BANKS[3], "record_date": "2026-02-27", "ex_date": "2026-02-26", "estimate": 10}])
    week.until("2026-03-06")
    week.at("2026-03-05 17:00")
    analyst = Client()
    analyst.force_login(cast["analyst"])

    def everything():
        as_analyst = fetch_public(DAYS[1:], [TOP10], client=analyst)
        as_visitor = fetch_public(DAYS, searches=["Secret", CLIMBER, "9001"])
        return as_visitor | {f"{address} as analyst": seen for address, seen in as_analyst.items()}

    before = everything()
    week.tell(**SECRETS)
    week.approve(week.review())
    assert len(week.open()) > 1
    assert changed_addresses(before, everything()) == []

    # The same crawl does see the facts once they are public, and even then not in an earlier day's files.
    week.at("2026-04-08 10:00")
    later = fetch_public(DAYS, [TOP10])
    assert b"SecretName" not in later[f"/indices/{TOP10}/constituents/?on={DAYS[1]}"][2]
    assert b"JP3633400001" in later[f"/api/v1/indices/{TOP10}/constituents?on={DAYS[1]}"][2]
    past = [address for address in later if f"/{TOP10}/{DAYS[0]}/" in address]
    assert past
    assert [address for address in past if later[address] != before[address]] == []


def test_a_stock_has_its_new_name_from_the_day_of_the_change_and_not_in_earlier_files(week, client):
    week.tell(securities=[{"date": "2026-03-06", "code": code(1), "name": "Renamed"}])
    pages = [f"/indices/{NIKKEI}/constituents/", f"/indices/{NIKKEI}/next-open/", f"/indices/{NIKKEI}/"]
    assert ["Renamed" in client.get(page).text for page in pages] == [False] * 3
    week.until("2026-03-09")
    assert ["Renamed" in client.get(page).text for page in pages] == [True] * 3
    assert "Renamed" not in client.get(f"/announcements/files/{NIKKEI}/2026-03-05/closing.csv").text


def test_a_notice_discloses_the_split_behind_its_factor_but_no_later_correction_of_it(week, client):
    def pro_forma():
        rows = client.get(f"/announcements/files/{NIKKEI}/latest/pro-forma.csv").text.splitlines()
        return next(row for row in rows if f",{code(3)}," in row).split(",")[7:9]

    week.tell(actions=[{"code": code(3), "action": "split", "date": FAR, "ratio": 5}])
    assert pro_forma() == ["1", "1000"]
    week.out(week.event(NIKKEI))
    assert pro_forma() == ["5", "200"]
    week.at("2026-03-05 11:00")
    week.fix(ACTIONS, {"code": code(3)}, date=day("2026-04-14"), ratio=4)
    assert pro_forma() == ["5", "200"]


def test_a_notice_discloses_the_name_of_a_company_that_is_still_to_list(week, client):
    parent = {"date": FAR, "code": "9001", "name": "NewParent", "market": "prime", "listed_on": FAR}
    transfer = {"code": code(3), "action": "share_transfer", "date": "2026-04-13", "ratio": 1}
    week.tell(securities=[parent], actions=[transfer | {"new_code": "9001", "new_listing_date": FAR}])
    address = f"/announcements/files/{NIKKEI}/latest/pro-forma.csv"
    assert "NewParent" not in client.get(address).text
    week.out(week.event(NIKKEI))
    assert ",9001,NewParent,,1.0,,1,1000," in client.get(address).text


def test_every_public_route_is_under_the_contract_of_the_public_view():
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    (bound,) = (contract["source_modules"] for contract in contracts if "public view" in contract["name"])
    outside = {route.name for route in public_routes() if not route.view.__module__.startswith(tuple(bound))}
    # The first hands an outsider to the front page's view, and the others move a demo's clock.
    assert outside == {"committee:home", "demo:advance", "demo:advancing"}
