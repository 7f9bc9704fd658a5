from calculation.events.rules import EventRules


class ExFinancialsEvents(EventRules):
    def find(self, situation, today):
        return []

    def resolve(self, situation, key, choices=()):
        raise NotImplementedError
