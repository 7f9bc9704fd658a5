from calculation.events.rules import EventRules


class BanksHighDividendEvents(EventRules):
    def find(self, situation, today):
        return []

    def resolve(self, situation, key, choices=()):
        raise NotImplementedError
