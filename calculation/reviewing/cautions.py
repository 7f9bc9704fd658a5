"""The warnings that every review can raise. Each covers all the stocks or days that it concerns."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from itertools import dropwhile

from calculation.facts import Facts
from calculation.holdings import Change, Reason
from calculation.messages import Message, message
from calculation.outcome import Caution
from calculation.reviewing.discretion import unseen_splits
from calculation.reviewing.figures import listing
from calculation.reviewing.setting import Setting
from calculation.reviewing.trading import Window
from calculation.reviewing.universe import MISSING_DATA


def about(key: str, codes: Iterable[str], sentence: Callable[[Message], Message]) -> Iterator[Caution]:
    """One caution for all of `codes`, or none if there are none."""
    if ordered := tuple(sorted(set(codes))):
        yield Caution(key, sentence(listing(ordered)), ordered)


def price_gaps(setting: Setting, window: Window) -> Iterator[Caution]:
    calendar, priced = setting.facts.calendar, set(setting.facts.prices.days(window.first, window.last))
    expected = [day for day in calendar.business_days(window.first, window.last) if not calendar.is_halt(day)]
    covered = list(dropwhile(lambda day: day not in priced, expected))
    if covered and len(covered) < len(expected):
        yield Caution(
            "short_window",
            message(
                "The window starts on %(first)s, but the prices in it only on %(day)s.",
                first=expected[0],
                day=covered[0],
            ),
        )
    if missing := [day for day in covered or expected if day not in priced]:
        yield Caution(
            "gaps",
            message(
                "Business days with no prices at all (%(count)s): %(days)s.", count=len(missing), days=listing(missing)
            ),
        )


def carried_prices(setting: Setting, codes: Iterable[str]) -> Iterator[Caution]:
    prices, day = setting.facts.prices, setting.base_date
    carried = (code for code in codes if (latest := prices.latest(code, day)) is None or latest[0] < day)
    return about(
        "carried_prices",
        carried,
        lambda codes: message("No price on the base date, so an earlier one is used: %(codes)s.", codes=codes),
    )


def left_unranked(unranked: Mapping[str, Reason]) -> Iterator[Caution]:
    return about(
        "unranked",
        (code for code, reason in unranked.items() if reason.key == MISSING_DATA),
        lambda codes: message("Eligible, but left unranked for lack of data: %(codes)s.", codes=codes),
    )


def late_news(
    setting: Setting, selected: Iterable[str], ineligibility: Callable[[Facts, str, date], Reason | None]
) -> Iterator[Caution]:
    """What the review may not see, and staff must."""
    return about(
        "late_news",
        (code for code in selected if ineligibility(setting.facts, code, setting.effective_date)),
        lambda codes: message(
            "Selected, but no longer eligible on the effective date: %(codes)s. Consider excluding them.", codes=codes
        ),
    )


def late_splits(setting: Setting, codes: Iterable[str]) -> Iterator[Caution]:
    return about(
        "late_splits",
        unseen_splits(setting, codes),
        lambda codes: message(
            "These factors leave out a split that was announced after the base date: %(codes)s. "
            "Take those splits in, or the stocks will have the wrong weight.",
            codes=codes,
        ),
    )


def other_changes(setting: Setting, changes: Iterable[Change]) -> Iterator[Caution]:
    yield from about(
        "interim_changes",
        setting.gone | setting.entrants,
        lambda codes: message(
            "The review allows for other decisions that add or delete these stocks by its effective date: %(codes)s.",
            codes=codes,
        ),
    )
    membership = setting.situation.membership
    if membership.settled_through < setting.effective_date:
        allowed_for = [each for each in setting.interim.changes if each.date <= setting.effective_date]
        others = (each for each in membership.changes if each.date > setting.base_date and each not in allowed_for)
        yield from about(
            "overlap",
            {each.code for each in others} & {each.code for each in changes},
            lambda codes: message(
                "A later decision or loaded history also changes these stocks. Check that the two agree: %(codes)s.",
                codes=codes,
            ),
        )


def wrong_count(count: int, size: int) -> Iterator[Caution]:
    if count != size:
        text = message("The review leaves %(count)s constituents instead of %(size)s.", count=count, size=size)
        yield Caution("count", text)
