from calculation.events.rules import EventRules


class BankTop10Events(EventRules):
    def find(self, situation, today):
        return []

    def resolve(self, situation, key, choices=()):
        raise NotImplementedError
