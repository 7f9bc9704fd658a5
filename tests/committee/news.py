"""Facts arriving, corrected and called off, for one index at a time and without the closes."""

from datetime import date

from calculation.registry import INDICES
from reviews.committee.models import Proposal
from reviews.core import clock
from reviews.indices.situations import official_situation
from reviews.market.importing import entries

day = date.fromisoformat


class News:
    """Each step ends with the scan that a worker would run."""

    def __init__(self, office, travel, index):
        self.office, self.travel, self.index = office, travel, index

    def tell(self, **tables):
        self.office.learn(self.index, **tables)

    def alert(self, stock, on):
        self.tell(designations=[{"code": stock, "designation": "alert", "designated_on": on}])

    def action(self, stock, action, on, **terms):
        self.tell(actions=[{"code": stock, "action": action, "date": on, **terms}])

    def fix(self, table, **new):
        fact = table.model.objects.known_at().get()
        values = {name: value for name, value in fact.values.items() if name != "ref"}
        entries.correct(self.office.staff, table, fact, values | new, "Corrected")
        self.office.scan(self.index)

    def cancel(self, table, **where):
        entries.cancel(self.office.staff, table, table.model.objects.known_at().get(**where), "Called off")
        self.office.scan(self.index)

    def until(self, morning):
        self.travel(f"{morning}T10:00")
        self.office.scan(self.index)

    def publish(self, proposal=None):
        """By default, the only one that is open."""
        (proposal,) = [proposal] if proposal else self.open()
        self.office.publish(proposal)
        self.office.scan(self.index)
        return proposal

    def move(self, proposal, to):
        proposal.refresh_from_db()
        self.office.choose(proposal, "move_date", date=to)
        self.office.scan(self.index)
        return proposal

    def open(self):
        return list(Proposal.objects.unfinished().filter(index=self.index).exclude(state="due").order_by("id"))

    @property
    def official(self):
        return official_situation(INDICES[self.index])

    def members(self, on):
        return self.official.holdings(day(on))

    def unanswered(self):
        return INDICES[self.index].events.find(self.official, clock.today())
