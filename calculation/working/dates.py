"""The ways in which a change comes by its date."""

from collections.abc import Iterator
from datetime import date

from calculation.messages import message
from calculation.working.lines import Dating


def acts_on(dated: date, day: date) -> Dating:
    if dated == day:
        return Dating(message("It takes effect on the date of its cause, %(day)s.", day=day))
    return Dating(message("Its cause is dated %(dated)s, and by rule acts on %(day)s.", dated=dated, day=day))


def moved(by_rule: date, day: date) -> Iterator[Dating]:
    if day != by_rule:
        yield Dating(message("An override moves it from %(by_rule)s to %(day)s.", by_rule=by_rule, day=day))


def chosen_date(day: date) -> Dating:
    return Dating(message("Index staff chose the date, %(day)s.", day=day))
