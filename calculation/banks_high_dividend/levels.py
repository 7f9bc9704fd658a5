"""The level: capped free-float market value (guidebook I, II.1)."""

from datetime import date

from calculation.banks_high_dividend.review_parameters import INITIAL_SELECTION
from calculation.levels import parameters
from calculation.levels.market_value_method import MarketValueMethod


class BanksHighDividendLevels(MarketValueMethod):
    base_date = parameters.base_date(date(2024, 12, 13), "Guidebook I")
    base_value = parameters.base_value(1000, "Guidebook I")
    first_selection = INITIAL_SELECTION
