"""What the market's fixed terms are called on a page."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from calculation.records import ActionKind, DesignationKind, HoldingCompany, Market, SecurityType

MARKETS = {
    Market.PRIME.value: _("Prime"),
    Market.STANDARD.value: _("Standard"),
    Market.GROWTH.value: _("Growth"),
    Market.OTHER.value: _("Other market"),
    Market.DELISTED.value: _("Delisted"),
}
SECURITY_TYPES = {
    SecurityType.COMMON.value: _("Common stock"),
    SecurityType.PREFERRED.value: _("Preferred or class share"),
    SecurityType.FOREIGN.value: _("Foreign stock"),
    SecurityType.ETF.value: _("ETF or ETN"),
    SecurityType.REIT.value: _("REIT"),
    SecurityType.OTHER.value: _("Other security"),
}
HOLDING_COMPANIES = {
    HoldingCompany.BANK.value: _("Bank holding company"),
    HoldingCompany.INSURANCE.value: _("Insurance holding company"),
    HoldingCompany.NO.value: pgettext_lazy("holding company", "Neither"),
}
DESIGNATIONS = {
    DesignationKind.SUPERVISION.value: _("Under supervision"),
    DesignationKind.ALERT.value: _("On alert"),
    DesignationKind.DELISTING.value: _("To be delisted"),
}
ACTIONS = {
    ActionKind.SPLIT.value: _("Split or reverse split"),
    ActionKind.RIGHTS.value: _("Rights issue"),
    ActionKind.SPIN_OFF.value: _("Spin-off"),
    ActionKind.MERGER.value: _("Merger or share exchange"),
    ActionKind.SHARE_TRANSFER.value: _("Share transfer"),
    ActionKind.COMPANY_SPLIT.value: _("Company split"),
    ActionKind.DELISTING.value: _("Delisting"),
}
