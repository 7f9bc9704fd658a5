"""The list in force on a day."""

from datetime import date
from decimal import Decimal

from calculation.index import Index
from calculation.levels.positions import Position, at_close
from calculation.messages import Refusal
from calculation.rounding import round_half_up
from calculation.situation import Situation
from reviews.exports.sheets import Sheet
from reviews.indices.situations import official_situation

_HEADER = ("code", "name", "factor", "capping_ratio", "weight")
_WEIGHT_UNIT = Decimal("0.0001")


def constituents_sheet(index: Index, day: date) -> Sheet:
    situation = official_situation(index)
    if not (positions := at_close(index, situation, day)):
        raise _nothing_held(index, situation, day)
    has_prices = situation.calendar.on_or_before(day) <= (situation.facts.prices.last_day or date.min)
    rows = []
    for each in positions:
        name, weight = _name(situation, each.code, day), _weight(each) if has_prices else None
        rows.append((each.code, name, each.holding.factor, each.holding.capping_ratio, weight))
    return Sheet(index.slug, _HEADER, rows)


def _name(situation: Situation, code: str, day: date) -> str:
    profile = situation.facts.profile(code, day) or situation.facts.profile(code, date.max)
    return (profile.name or profile.name_ja) if profile else ""


def _weight(position: Position) -> Decimal | None:
    return None if position.weight is None else round_half_up(position.weight * 100, _WEIGHT_UNIT)


def _nothing_held(index: Index, situation: Situation, day: date) -> Refusal:
    opening = situation.membership.opening
    if opening and day < opening.date:
        return Refusal("%(index)s is on file only from %(first)s.", index=index.name, first=opening.date)
    return Refusal(
        "%(index)s has no constituents on %(day)s. Import its opening and constituents.", index=index.name, day=day
    )
