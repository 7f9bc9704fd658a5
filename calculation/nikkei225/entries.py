"""The PAF of a stock that joins between reviews (guidebook 3(2)①)."""

from datetime import date
from fractions import Fraction

from calculation.choices import Option
from calculation.events.draft import Draft
from calculation.events.uncovered import FACTOR, checked_factor
from calculation.holdings import Holding
from calculation.messages import Message, message
from calculation.nikkei225.factors import ONE, TENTH, adjusted_sum, capped_paf, entry_paf, entry_price, halved
from calculation.nikkei225.review_parameters import FACTOR_NOTICE, SCHEDULE
from calculation.nikkei225.sectors import Sectors
from calculation.nikkei225.working import entry_lines, override_lines
from calculation.situation import Situation

_CLAUSE = "3(2)①"


def sector_on(situation: Situation, code: str, day: date) -> Message:
    sectors = Sectors(situation.edition(day))
    return sectors.label(sectors.of(situation.facts.profile(code, day)))


def base_date_for(draft: Draft, day: date) -> date:
    """The latest base date before the change. If notice must go out before it, staff can use the one before."""
    situation, calendar = draft.situation, draft.situation.calendar
    base_date = SCHEDULE.latest_base_date(situation, calendar.previous(day))
    if draft.offer(Option("earlier_base_date", message("Use the base date before the latest"), "2(3)②")):
        base_date = SCHEDULE.latest_base_date(situation, calendar.previous(base_date))
    return base_date


def entry_holding(draft: Draft, code: str, base_date: date, day: date) -> Holding:
    """Set as of the base date, as in a review, unless staff halve it or adjust it after a price swing."""
    situation, facts = draft.situation, draft.situation.facts
    priced_on = _pricing_day(draft, code, base_date, day)
    total = _sum_before_opening(situation, priced_on) or adjusted_sum(facts, situation.holdings(priced_on), priced_on)
    by_rule = entry_paf(entry_price(facts, code, priced_on, day), total, situation.edition(day))
    holding = Holding(code, by_rule)
    draft.warn_if_provisional(priced_on)
    label = message("Adjust its PAF after a price swing")
    if choice := draft.offer(Option("set_factor", label, _CLAUSE, code, (FACTOR,))):
        holding, draft.notice = Holding(code, checked_factor(draft, choice, TENTH, ONE)), FACTOR_NOTICE
    if holding.factor > TENTH and draft.offer(Option("halve", message("Halve its PAF"), _CLAUSE, code)):
        holding = halved(holding)
    draft.explain(code, *entry_lines(facts, code, priced_on, day, total, situation.edition(day)))
    draft.explain(code, *override_lines(by_rule, holding))
    return holding


def _sum_before_opening(situation: Situation, day: date) -> Fraction | None:
    """The opening list stands in for that of an earlier day, if that day's prices can value it."""
    opening = situation.membership.opening
    if opening is None or opening.date <= day:
        return None
    total = Fraction()
    for holding in opening.holdings:
        if not (price := situation.facts.projected_price(holding.code, day, opening.date)):
            return None
        total += price * Fraction(capped_paf(holding))
    return total


def _pricing_day(draft: Draft, code: str, base_date: date, day: date) -> date:
    """The base date, unless the stock or the index has no prices that early."""
    situation, facts = draft.situation, draft.situation.facts
    opened_on = situation.membership.opening.date if situation.membership.opening else date.min
    days = facts.calendar.business_days(base_date, facts.calendar.previous(day))
    valued = (each for each in days if each >= opened_on or _sum_before_opening(situation, each))
    priced_on = next((each for each in valued if facts.price(code, each)), max(base_date, opened_on))
    if priced_on < opened_on:
        text = message(
            "The constituents of %(day)s are not on file, so the PAF of %(code)s goes by the opening list.",
            code=code,
            day=priced_on,
        )
        draft.warn("opening_list", text, code)
    if priced_on != base_date:
        text = message(
            "The PAF of %(code)s is set as of %(day)s: the figures for the base date, %(base)s, are not on file.",
            code=code,
            day=priced_on,
            base=base_date,
        )
        draft.warn("later_pricing", text, code)
    return priced_on
