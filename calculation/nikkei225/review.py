from calculation.reviewing.rules import ReviewRules


class Nikkei225Review(ReviewRules):
    def schedule(self, situation, year):
        return []

    def review(self, situation, base_date, choices=()):
        raise NotImplementedError
