"""A small made-up office with all four indices, and shortcuts along a proposal's path.

Stocks are named by liquidity rank: `code(1)` is the most liquid. Every sixth, from the second, is a bank.
The 225's January 2026 review adds `CLIMBER` and deletes `LAGGARD`.
"""

from datetime import date, datetime

from calculation.choices import Choice
from calculation.registry import INDICES
from reviews.committee import scanning
from reviews.committee.checklist import unchecked_items
from reviews.committee.models import Proposal
from reviews.committee.revising import recalculate
from reviews.committee.services import advising, approving, checking, preparing, publishing, starting
from reviews.core.clock import TOKYO

BASE_DATE = date(2026, 1, 30)
TODAY = datetime(2026, 3, 5, 10, tzinfo=TOKYO)
STOCKS = 470
INDUSTRIES = [
    ("Electric Machinery", "3650"),
    ("Banking", "7050"),
    ("Foods", "3050"),
    ("Chemicals", "3200"),
    ("Machinery", "3600"),
    ("Gas", "4050"),
]


def code(rank):
    return str(1000 + rank)


CLIMBER, LAGGARD = code(10), code(460)
BANKS = [code(rank) for rank in range(2, STOCKS, 6)]


def office_tables():
    ranks = range(1, STOCKS + 1)
    members = {
        "nikkei225": [(code(rank), 1) for rank in [*range(1, 10), *range(11, 226), 460]],
        "bank-top10": [(bank, 1_000_000_000) for bank in BANKS[:10]],
        "banks-high-dividend": [(bank, 1) for bank in BANKS[:15]],
    }
    return {
        "securities": [
            {
                "date": "2020-01-06",
                "code": code(rank),
                "name": f"Company {rank}",
                "name_ja": f"会社{rank}",
                "market": "prime",
                "nikkei_industry": INDUSTRIES[(rank - 1) % 6][0],
                "tse_sector": INDUSTRIES[(rank - 1) % 6][1],
                "topix": "yes",
            }
            for rank in ranks
        ],
        "shares": [{"date": "2020-01-06", "code": code(rank), "shares": (1000 - rank) * 10**6} for rank in ranks],
        "prices": [price_row(day, rank) for day in ("2026-01-29", "2026-01-30") for rank in ranks],
        "openings": [
            {"index": slug, "date": BASE_DATE, "divisor": divisor, "level": level}
            for slug, divisor, level in [
                ("nikkei225", "10", None),
                ("bank-top10", "1000000000", None),
                ("banks-high-dividend", None, "1000"),
                ("ex-financials", None, "1000"),
            ]
        ],
        "constituents": [
            {"index": slug, "date": BASE_DATE, "code": stock, "factor": factor}
            for slug, holdings in members.items()
            for stock, factor in holdings
        ],
    }


def price_row(day, rank):
    close = 3000 if code(rank) == CLIMBER else 1000
    value = (1000 - rank) * 10**7
    return {"date": day, "code": code(rank), "high": close + 10, "low": close - 10, "close": close, "value": value}


class Office:
    """Takes each step as the right member of the `cast` would."""

    def __init__(self, cast):
        self.staff, self.approver, self.member = cast["staff"], cast["approver"], cast["committee"]

    def load(self, **tables):
        from reviews.market.loading import import_tables

        return import_tables(by=self.staff, **tables)

    def learn(self, *indices, **tables):
        """Load facts, and compare them with the indices named, or all."""
        self.load(**tables)
        self.scan(*indices)

    def scan(self, *indices):
        scanning.scan([INDICES[slug] for slug in indices or INDICES])

    def calculated_review(self, index="nikkei225", base_date=BASE_DATE):
        proposal = starting.open_review(self.staff, INDICES[index], base_date)
        recalculate(proposal.pk, self.staff)
        proposal.refresh_from_db()
        return proposal

    def event(self, index):
        """The index's latest proposal between reviews."""
        return Proposal.objects.filter(index=index, kind=Proposal.Kind.EVENT).latest("id")

    def choose(self, proposal, option, about="", /, **values):
        choice = Choice(option, about, {name: str(value) for name, value in values.items()}, "For a test")
        preparing.choose(self.staff, proposal, proposal.revision_number, choice)
        return proposal

    def check(self, proposal):
        """Whatever is left to check, which after a carry-over may be nothing."""
        proposal.refresh_from_db()
        if items := unchecked_items(proposal.current_revision):
            checking.check(self.staff, proposal, proposal.revision_number, items)
        return proposal

    def make_ready(self, proposal):
        """Everything up to the approval."""
        if self.check(proposal).state == Proposal.State.IN_COMMITTEE:
            advising.record_opinion(self.member, proposal, proposal.revision_number, "support")
        return proposal

    def approve(self, proposal):
        if self.make_ready(proposal).state != Proposal.State.APPROVED:
            approving.approve(self.approver, proposal, proposal.revision_number)
        return proposal

    def publish(self, proposal):
        publishing.publish(self.staff, {self.approve(proposal): proposal.revision_number})
        return proposal


def changes_of(proposal):
    proposal.refresh_from_db()
    return {(str(change.date), change.kind.value, change.code) for change in proposal.revision.outcome.changes}
