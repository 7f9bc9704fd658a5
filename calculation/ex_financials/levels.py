"""The level: free-float market value, in real time (guidebook I, II.1, III.1)."""

from datetime import date

from calculation.levels import parameters
from calculation.levels.market_value_method import MarketValueMethod
from calculation.parameters import Dated


class ExFinancialsLevels(MarketValueMethod):
    base_date = parameters.base_date(date(1993, 7, 5), "Guidebook I")
    base_value = parameters.base_value(1000, "Guidebook I")
    interval = parameters.intraday_interval(Dated(date.min, 15, "Guidebook III.1"))
