"""The discretion that every review offers, and the reading of what staff entered."""

from collections.abc import Collection, Iterable
from datetime import date
from decimal import Decimal, InvalidOperation

from calculation.calendar import parse_day
from calculation.choices import DATE, MOVE_DATE, Choice, Input, InputKind, Option
from calculation.facts import Facts
from calculation.holdings import Reason
from calculation.messages import Refusal, message
from calculation.records import ActionKind
from calculation.reviewing.setting import LATE_SPLITS, Setting
from calculation.reviewing.universe import INELIGIBLE
from calculation.situation import Situation

EXCLUDE = "exclude"
STOCK = "stock"
STOCK_INPUT = Input(STOCK, message("Stock"), InputKind.STOCK)
_MOST_DIGITS = 20


def require_known(choices: Iterable[Choice], options: Collection[str]) -> None:
    for choice in choices:
        if choice.option not in options and choice.option != MOVE_DATE:
            raise Refusal("This review has no option “%(option)s”.", option=choice.option)


def text_of(choice: Choice, name: str) -> str:
    if not (text := choice.values.get(name, "").strip()):
        raise Refusal("A value is missing from this choice: %(name)s.", name=name)
    return text


def number_of(choice: Choice, name: str) -> Decimal:
    text = text_of(choice, name)
    try:
        number = Decimal(text)
    except InvalidOperation:
        number = None
    if number is None or not number.is_finite() or abs(number.adjusted()) > _MOST_DIGITS:
        raise Refusal("“%(text)s” is not a number.", text=text)
    return number


def day_of(choice: Choice, name: str) -> date:
    return parse_day(text_of(choice, name))


def effective_day_of(situation: Situation, choice: Choice) -> date:
    """The date entered, if a change can take effect on it."""
    day = day_of(choice, DATE.name)
    if day <= (settled := situation.membership.settled_through):
        raise Refusal(
            "The history up to %(day)s is settled. Choose a later date, or cancel a row of it that is dated wrongly.",
            day=settled,
        )
    if not situation.calendar.is_business_day(day):
        raise Refusal("%(day)s is not a business day.", day=day)
    return day


def moved_to(situation: Situation, choices: Iterable[Choice]) -> date | None:
    """The date to which staff last moved a proposal, if they did."""
    moves = [choice for choice in choices if choice.option == MOVE_DATE]
    return effective_day_of(situation, moves[-1]) if moves else None


def stock_of(setting: Setting, choice: Choice) -> str:
    return require_stock(setting.facts, text_of(choice, STOCK), setting.base_date)


def require_stock(facts: Facts, code: str, day: date) -> str:
    if facts.profile(code, day) is None:
        raise Refusal("No stock has the code %(code)s on %(day)s.", code=code, day=day)
    return code


def exclude_option(clause: str) -> Option:
    return Option(
        EXCLUDE,
        message("Exclude a stock"),
        clause,
        inputs=(STOCK_INPUT,),
        help=message(
            "For a stock that is designated, or is likely to be, between the base date and the effective date."
        ),
    )


def exclusions(setting: Setting, clause: str) -> dict[str, Reason]:
    """The stocks that staff took out of the universe."""
    reason = Reason(INELIGIBLE, message("It is excluded from this review by decision."), clause)
    return {stock_of(setting, choice): reason for choice in setting.chosen(EXCLUDE)}


def unseen_splits(setting: Setting, codes: Iterable[str]) -> list[str]:
    """Those of `codes` that split by the effective date, on news that came after the base date."""
    return [
        code
        for code in sorted(codes)
        if any(
            each.action == ActionKind.SPLIT and not each.is_known(setting.splits_known_on)
            for each in setting.coming_actions(code)
        )
    ]


def late_split_options(setting: Setting, codes: Iterable[str], clause: str) -> list[Option]:
    label = message("Take in the splits announced after the base date")
    return [Option(LATE_SPLITS, label, clause)] if unseen_splits(setting, codes) else []
