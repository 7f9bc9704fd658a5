"""A calculated proposal of every kind, on each index that has it, in the office of tests/support/desk.py."""

from datetime import date

from reviews.announcements.office import change_letterhead
from reviews.committee.models import Proposal
from reviews.market.importing import entries
from reviews.market.importing.tables import ACTIONS
from tests.support.desk import BANKS, code

LETTERHEAD = {
    "issuer": {"en": "Example Index Office", "ja": "見本指数室"},
    "contact": {"en": "Index desk\nindex@example.com", "ja": "指数担当\nindex@example.com"},
    "disclaimer": {"en": "For information only.", "ja": "情報提供のみを目的としています。"},
}


def fill_in_the_office_page(office, **options):
    change_letterhead(office.staff, LETTERHEAD, **options)


def new_company(day, tse_sector="7050", industry="Banking"):
    names = {"name": "New Holdings", "name_ja": "新ホールディングス"}
    classes = {"market": "prime", "topix": "yes", "nikkei_industry": industry, "tse_sector": tse_sector}
    return {"date": day, "code": "9001", "listed_on": day, **names, **classes}


def stock_of(index):
    return code(3) if index in {"nikkei225", "ex-financials"} else BANKS[0]


def action(office, index, kind, day, securities=(), **terms):
    row = {"code": stock_of(index), "action": kind, "date": day, "announced_on": "2026-03-02", **terms}
    office.learn(index, actions=[row], **({"securities": securities} if securities else {}))
    return office.event(index)


def review(office, index):
    return office.calculated_review(index)


def alert(office, index, stock=None):
    designation = {"code": stock or stock_of(index), "designation": "alert", "designated_on": "2026-03-05"}
    office.learn(index, designations=[designation])
    return office.event(index)


def merger(office, index):
    survivor = code(300) if stock_of(index) == code(3) else BANKS[40]
    return action(office, index, "merger", "2026-03-27", ratio="0.45", new_code=survivor)


def _created(office, index, kind, day, listing, **terms):
    company = new_company(listing) if stock_of(index) == BANKS[0] else new_company(listing, "3050", "Foods")
    office.load(shares=[{"date": listing, "code": "9001", "shares": 500_000_000, "announced_on": "2026-03-02"}])
    return action(office, index, kind, day, [company], new_code="9001", new_listing_date=listing, **terms)


def share_transfer(office, index):
    return _created(office, index, "share_transfer", "2026-03-30", "2026-04-01", ratio="0.5")


def spin_off(office, index):
    return _created(office, index, "spin_off", "2026-03-27", "2026-03-31", ratio=1, price=200)


def split(office, index, ratio=5):
    return action(office, index, "split", "2026-03-30", ratio=ratio)


def reverse_split(office, index):
    return split(office, index, "0.2")


def correction(office, index):
    """A published split moves to another day."""
    published = office.publish(split(office, index))
    fact = ACTIONS.model.objects.known_at().get()
    values = {name: value for name, value in fact.values.items() if name != "ref"} | {"date": date(2026, 4, 6)}
    entries.correct(office.staff, ACTIONS, fact, values, "Postponed")
    office.scan(index)
    return Proposal.objects.get(corrects=published)
