from calculation.events.rules import EventRules


class Nikkei225Events(EventRules):
    def find(self, situation, today):
        return []

    def resolve(self, situation, key, choices=()):
        raise NotImplementedError
