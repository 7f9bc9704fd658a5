from datetime import date

from calculation.facts import Facts
from calculation.records import Classification
from reviews.committee.models import Proposal
from reviews.committee.rechecking import facts_digest
from reviews.core.encoding import digest
from reviews.market.known import load_facts
from tests.market.reading.support import read
from tests.support.desk import code


def test_an_isin_makes_no_published_decision_look_changed(office):
    reclassified = {"date": "2026-04-01", "code": code(5), "tse_sector": "7050"}
    office.learn("ex-financials", securities=[reclassified])
    published = office.publish(office.event("ex-financials"))
    published.refresh_from_db()
    office.learn("ex-financials", securities=f"date,code,ISIN\n2026-04-01,{code(5)},JP3633400001\n")
    assert load_facts().profile(code(5), date(2026, 4, 1)).isin == "JP3633400001"
    assert facts_digest(published, load_facts()) == published.confirmed_facts
    assert not Proposal.objects.exclude(corrects=None).exists()

    # Release 1.0 digested these fields, and its sites have that digest on record.
    ref = published.facts.get().ref
    unstated = "name name_ja market type nikkei_industry nikkei_sector topix holding_company listed_on predecessor"
    assert published.confirmed_facts == digest({ref: dict.fromkeys(unstated.split()) | reclassified | {"ref": ref}})
    moved = Facts((Classification(date(2026, 4, 2), code(5), tse_sector="7050", ref=ref),))
    assert facts_digest(published, moved) != published.confirmed_facts


def test_prices_beside_an_isin_are_still_prices():
    reading = read("date,code,name,isin,close\n2026-03-02,7203,A,JP3633400001,100\n")
    assert [table.kind for table in reading.tables] == ["prices"]
