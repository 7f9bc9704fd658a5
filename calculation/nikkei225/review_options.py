"""What staff may decide in a review of the Nikkei 225."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date

from calculation.choices import MOVE_DATE, Input, InputKind, Option
from calculation.holdings import Holding
from calculation.messages import Message, Refusal, message
from calculation.nikkei225.review_candidates import DROP, REPLACE, SWITCH_READING, Candidates
from calculation.nikkei225.review_entries import ADJUST, HALVE, can_be_halved
from calculation.nikkei225.review_parameters import ALIGNMENT_DAYS, SCHEDULE, Reading
from calculation.nikkei225.review_revisions import DEFER, PHASE, Revision, exposed_to_splits
from calculation.nikkei225.selection import Pick, Selection, Side
from calculation.records import ActionKind
from calculation.reviewing.discretion import EXCLUDE, STOCK, day_of, exclude_option, late_split_options
from calculation.reviewing.figures import listing
from calculation.reviewing.setting import LATE_SPLITS, Setting

ALIGN = "align"
OPTIONS = {DROP, REPLACE, HALVE, ADJUST, PHASE, DEFER, SWITCH_READING, ALIGN, EXCLUDE, LATE_SPLITS}
READINGS = {
    Reading.TOTAL: message("Total trading value"),
    Reading.DAILY_MEAN: message("Mean daily trading value"),
}


def aligned(setting: Setting) -> Setting:
    """The review moved to the date of a restructuring, if that is staff's last word on its date (guidebook 2(4)①i)."""
    choices = setting.chosen(ALIGN, MOVE_DATE)
    if not choices or choices[-1].option != ALIGN:
        return setting
    day = day_of(choices[-1], "date")
    if day != setting.effective_date and day not in _restructuring_dates(setting):
        raise Refusal("No constituent has a restructuring on %(day)s close to this review.", day=day)
    return replace(setting, timing=SCHEDULE.timing(setting.situation, setting.base_date, day))


def options(
    candidates: Candidates, entering: Mapping[str, Holding], revised: Mapping[str, Revision], regular: Setting
) -> tuple[Option, ...]:
    readings = tuple((str(each), label) for each, label in READINGS.items() if each != candidates.liquidity.reading)
    reading = Input(SWITCH_READING, message("Trading value is read as"), InputKind.SELECT, readings)
    return (
        *_on_candidates(candidates.selection),
        *_on_entries(entering),
        *_on_revisions(revised),
        Option(SWITCH_READING, message("Switch the liquidity reading"), "2(2)①", inputs=(reading,)),
        exclude_option("2(2)④"),
        *late_split_options(candidates.setting, exposed_to_splits(candidates, revised), "3(2)①"),
        *_on_the_date(regular),
    )


def _on_candidates(selection: Selection) -> Iterator[Option]:
    def describe(code: str) -> Message:
        sector = selection.start.label(selection.start.sector_of[code])
        return message("rank %(rank)s, %(sector)s", rank=selection.start.rank_of[code], sector=sector)

    for side in Side:
        among = tuple((code, describe(code)) for code in selection.substitutes(side))
        for pick in selection.on(side):
            yield _drop(pick)
            if among:
                substitute = Input(STOCK, message("Stock to take its place"), InputKind.STOCK, among)
                yield Option(REPLACE, message("Replace this candidate"), "2(2)④", pick.code, (substitute,))


def _drop(pick: Pick) -> Option:
    if pick.swap:
        effect = message("Both stocks of this optional swap are dropped, and nothing takes their place.")
        return Option(DROP, message("Drop this swap"), "2(2)④", pick.code, help=effect)
    label = message("Drop this candidate") if pick.side == Side.ADD else message("Keep this constituent")
    effect = message("The next stock in line takes its place, or the other side is shortened to match.")
    return Option(DROP, label, "2(2)④", pick.code, help=effect)


def _on_entries(entering: Mapping[str, Holding]) -> Iterator[Option]:
    for code, holding in entering.items():
        if can_be_halved(holding):
            why = message("For a stock that trades little for its expected weight. The next review raises the factor.")
            yield Option(HALVE, message("Halve the factor"), "3(2)①", code, help=why)
        factor = Input("factor", message("Price adjustment factor"), InputKind.NUMBER)
        why = message("For a price that has moved sharply since the base date.")
        yield Option(ADJUST, message("Adjust the factor after a price swing"), "3(2)①", code, (factor,), why)


def _on_revisions(revised: Mapping[str, Revision]) -> Iterator[Option]:
    step = (
        Input("ratio", message("Capping ratio on the way"), InputKind.NUMBER),
        Input("until", message("Date of the next step"), InputKind.DATE),
    )
    for code, revision in revised.items():
        if revision.moves_the_cap:
            why = message("Choose this once for each ratio on the way to the new one.")
            yield Option(PHASE, message("Phase the cap change in steps"), "3(3)", code, step, why)
        if revision.before.planned_factor and not revision.after.planned_factor:
            yield Option(DEFER, message("Keep the half factor until the next review"), "3(2)①", code)


def _on_the_date(setting: Setting) -> Iterator[Option]:
    among = tuple(
        (day.isoformat(), message("%(day)s, with the restructuring of %(codes)s", day=day, codes=listing(codes)))
        for day, codes in sorted(_restructuring_dates(setting).items())
    )
    if among:
        day = Input("date", message("Effective date"), InputKind.SELECT, among)
        yield Option(ALIGN, message("Align the review with a restructuring"), "2(4)①", inputs=(day,))


def _restructuring_dates(setting: Setting) -> dict[date, list[str]]:
    """The delisting and listing dates close to the regular effective date, with the constituents concerned."""
    calendar, regular, reach = setting.facts.calendar, setting.effective_date, setting.edition[ALIGNMENT_DAYS]
    first, last = calendar.before(regular, reach), calendar.after(regular, reach)
    found: dict[date, list[str]] = {}
    for action in (each for code in setting.sitting for each in setting.facts.actions_of(code)):
        if action.delists or action.action == ActionKind.COMPANY_SPLIT:
            for day in {calendar.on_or_after(each) for each in (action.date, action.new_listing_date) if each}:
                if first <= day <= last and day != regular:
                    found.setdefault(day, []).append(action.code)
    return found
