"""Banks High Dividend's periodic review and initial selection (guidebook II.1 and II.3(1))."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import partial

from calculation.banks_high_dividend.dividends import ESTIMATE, OVERRIDE, payers
from calculation.banks_high_dividend.review_parameters import (
    CAP_FACTOR_PLACES,
    INITIAL_SELECTION,
    PARAMETERS,
    SCHEDULE,
    TOTAL_PLACES,
    WEIGHT_CAP,
    YIELD_PLACES,
)
from calculation.banks_high_dividend.selection import Selection
from calculation.banks_high_dividend.standings import CRITERIA, ranking, totals_table
from calculation.banks_high_dividend.universe import CLAUSE, ineligibility
from calculation.banks_high_dividend.working import review_lines
from calculation.capping import capped_factors, weights
from calculation.choices import Input, InputKind, Option
from calculation.holdings import Holding, Reason
from calculation.messages import message
from calculation.outcome import Caution, Outcome
from calculation.reviewing import cautions
from calculation.reviewing.discretion import EXCLUDE, STOCK_INPUT, exclude_option, require_known
from calculation.reviewing.reconstitution import Reconstitution, Seats
from calculation.reviewing.rules import ReviewRules
from calculation.reviewing.setting import Setting
from calculation.reviewing.universe import require_prices, require_share_counts
from calculation.reviewing.weights import weights_table
from calculation.rounding import plain
from calculation.situation import Situation
from calculation.timing import Timing

_OVERRIDE = Option(
    OVERRIDE,
    message("Override a bank's total dividends"),
    "II.3(1)b",
    inputs=(
        STOCK_INPUT,
        Input("total", message("Total dividends (yen)"), InputKind.NUMBER),
    ),
    help=message("For a change of accounting period, or a restructuring that the dividend rows do not reflect."),
)
_ESTIMATE = Option(
    ESTIMATE,
    message("Estimate the missing dividend totals"),
    "II.3(1)b",
    help=message("For every bank with no total on file for the year: its dividends per share times its shares."),
)


class BanksHighDividendReview(ReviewRules):
    parameters = PARAMETERS
    timetable = SCHEDULE

    def calculate(self, setting: Setting) -> Outcome:
        require_known(setting.choices, {EXCLUDE, OVERRIDE, ESTIMATE})
        require_prices(setting.facts, setting.sitting, setting.base_date)
        require_share_counts(setting.facts, setting.sitting, setting.base_date)
        edition, seats = setting.edition, Seats(setting, CLAUSE, restores_the_count=False)
        universe, left_out = payers(setting)
        selection = Selection(seats, universe)
        values = _index_values(selection)
        whole = dict.fromkeys(values, Decimal(1))
        unit = Decimal(1).scaleb(-edition[CAP_FACTOR_PLACES])
        capped = capped_factors(values, whole, edition[WEIGHT_CAP], unit)
        holdings = {code: Holding(code, capped[code], selected_by=by) for code, by in selection.criteria.items()}
        result = Reconstitution(seats, holdings, left_out | {each.code: selection.reason(each) for each in universe})
        size = edition[TOTAL_PLACES] + edition[YIELD_PLACES]
        outcome = result.outcome(size, lambda estate: estate[0][0], partial(_revised, setting))
        weighed = weights_table(weights(values, whole), weights(values, capped), capped)
        may_estimate = not setting.chosen(ESTIMATE) and any(payer.can_be_estimated for payer in universe)
        return replace(
            outcome,
            workings=result.workings(outcome.changes, partial(review_lines, selection, values, capped, unit)),
            cautions=(*_cautions(result, selection), *outcome.cautions),
            options=(exclude_option(CLAUSE), _OVERRIDE, *([_ESTIMATE] if may_estimate else [])),
            tables=(totals_table(selection), weighed),
            ranking=ranking(result, selection, weighed),
        )

    def timing_of(self, situation: Situation, base_date: date) -> Timing:
        """The initial selection came a year before the first review, and only an index with no list can have it."""
        if base_date == INITIAL_SELECTION and not situation.holdings(date.max):
            return SCHEDULE.timing(situation, base_date)
        return super().timing_of(situation, base_date)

    def ineligibility(self, situation: Situation, code: str, day: date) -> Reason | None:
        return ineligibility(situation.facts, code, day)


def _index_values(selection: Selection) -> dict[str, Fraction]:
    """Weights for the cap go by TOPIX's index shares."""
    setting = selection.seats.setting
    return {
        payer.code: payer.price * Fraction(setting.facts.topix_shares(payer.code, setting.base_date) or 0)
        for payer in selection.payers
        if payer.code in selection.criteria
    }


def _revised(setting: Setting, previous: Holding, holding: Holding) -> Reason:
    cap = plain(setting.edition[WEIGHT_CAP] * 100)
    if holding.factor == previous.factor:
        criterion = CRITERIA[holding.selected_by or ""]
        return Reason("criterion", message("It is now chosen by: %(criterion)s.", criterion=criterion), "II.3(1)b")
    if holding.factor < 1:
        return Reason("cap", message("Its weight on the base date is capped at %(cap)s%%.", cap=cap), "II.1")
    return Reason("cap_eased", message("Its weight on the base date no longer exceeds %(cap)s%%.", cap=cap), "II.1")


def _cautions(result: Reconstitution, selection: Selection) -> Iterator[Caution]:
    setting = selection.seats.setting
    from_rows = [payer for payer in selection.payers if payer.override is None]
    yield from cautions.carried_prices(setting, selection.total_ranks)
    yield from cautions.late_news(setting, result.in_their_own_right, ineligibility)
    yield from cautions.about(
        "no_dividends",
        (payer.code for payer in from_rows if not payer.rows),
        lambda codes: message(
            "No dividend is on record for the year, so none is taken as paid: %(codes)s.", codes=codes
        ),
    )
    yield from cautions.about(
        "estimated_totals",
        (payer.code for payer in from_rows if payer.is_estimated),
        lambda codes: message(
            "These totals are estimates, dividends per share times shares. Treasury shares make them too high, "
            "so confirm any bank near a cut-off: %(codes)s.",
            codes=codes,
        ),
    )
    yield from cautions.about(
        "no_total",
        (payer.code for payer in from_rows if any(row.total is None for row in payer.rows)),
        lambda codes: message(
            "A dividend of the year has no total amount, and is not counted: %(codes)s.", codes=codes
        ),
    )
    yield from cautions.about(
        "no_criterion",
        (code for code, holding in setting.sitting.items() if holding.selected_by not in CRITERIA),
        lambda codes: message(
            "The criterion that chose these constituents is unknown, so the buffer for total dividends "
            "cannot protect them: %(codes)s.",
            codes=codes,
        ),
    )
