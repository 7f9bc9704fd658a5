"""Notices made straight from outcomes, for tests that are not about how a proposal gets approved."""

from datetime import date
from decimal import Decimal

from calculation.holdings import Change, ChangeKind, Holding, Reason
from calculation.messages import message, verbatim
from calculation.outcome import Outcome
from calculation.rulings import Ruling
from calculation.timing import Timing
from reviews.committee.models import Proposal, Revision
from reviews.committee.signals import proposals_published
from reviews.core import clock
from reviews.indices.decisions import record_decision
from reviews.market.loading import import_tables

NOW = "2026-03-05 06:30 +00:00"
EFFECTIVE = date(2026, 4, 1)
TIMING = Timing(EFFECTIVE, 10, date(2026, 3, 17), base_date=date(2026, 1, 30))


NAMES = {
    "285A": ("Aoba Memory", "アオバメモリ"),
    "6674": ("Kita Battery", "北電池"),
    "6857": ("Minato Test", "港テスト"),
}


def name_stocks(names=NAMES, day="2020-01-06"):
    rows = [{"date": day, "code": code, "name": name, "name_ja": name_ja} for code, (name, name_ja) in names.items()]
    import_tables(securities=rows)


def addition(code="285A", factor="0.7", day=EFFECTIVE):
    reason = Reason("high_liquidity", verbatim("Ranked 20."), "3(1)")
    return Change(day, code, ChangeKind.ADD, reason, Holding(code, Decimal(factor)), sector=verbatim("Technology"))


def deletion(code="6674", day=EFFECTIVE):
    return Change(day, code, ChangeKind.DELETE, Reason("low_liquidity", verbatim("Ranked 460.")))


def cap(code="6857"):
    before, after = Holding(code, Decimal("8.0")), Holding(code, Decimal("8.0"), Decimal("0.9"))
    return Change(EFFECTIVE, code, ChangeKind.FACTOR, Reason("cap", verbatim("Over 10%.")), after, before)


def propose(*changes, index="nikkei225", kind="review", title=None, timing=TIMING, corrects=None, **outcome):
    title = verbatim(title) if title else message("Periodic review")
    proposal = Proposal(index=index, kind=kind, key=str(Proposal.objects.count()), corrects=corrects)
    proposal.describe(title, timing)
    proposal.save()
    packed = Revision.pack(Outcome(title, timing, changes, **outcome))
    proposal.revision = proposal.revisions.create(number=1, stored_cause={}, stored_inputs={}, packed_outcome=packed)
    proposal.save()
    return proposal


def publish(*proposals):
    for proposal in proposals:
        voids_from = clock.today() if proposal.corrects else None
        ruling = Ruling(proposal.matter, proposal.revision.outcome.changes, voids_from)
        proposal.decision, proposal.state = record_decision(proposal.rules, ruling), Proposal.State.PUBLISHED
        proposal.save()
    proposals_published.send(Proposal, proposals=proposals)
    return proposals[0].publication.notice


def file_of(notice, extension, language="en"):
    return bytes(notice.files.get(format=extension, language=language).content)
