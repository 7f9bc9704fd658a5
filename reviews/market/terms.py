"""What the market's fixed terms are called. The readers and the models share these, so they need no Django."""

from calculation.messages import message
from calculation.records import ActionKind, DesignationKind, HoldingCompany, Market, SecurityType

MARKETS = {
    Market.PRIME: message("Prime"),
    Market.STANDARD: message("Standard"),
    Market.GROWTH: message("Growth"),
    Market.OTHER: message("Other market"),
    Market.DELISTED: message("Delisted"),
}
SECURITY_TYPES = {
    SecurityType.COMMON: message("Common stock"),
    SecurityType.PREFERRED: message("Preferred or class share"),
    SecurityType.FOREIGN: message("Foreign stock"),
    SecurityType.ETF: message("ETF or ETN"),
    SecurityType.REIT: message("REIT"),
    SecurityType.OTHER: message("Other security"),
}
HOLDING_COMPANIES = {
    HoldingCompany.BANK: message("Bank holding company"),
    HoldingCompany.INSURANCE: message("Insurance holding company"),
    HoldingCompany.NO: message("No"),
}
DESIGNATIONS = {
    DesignationKind.SUPERVISION: message("Under supervision"),
    DesignationKind.ALERT: message("On alert"),
    DesignationKind.DELISTING: message("To be delisted"),
}
ACTIONS = {
    ActionKind.SPLIT: message("Split or reverse split"),
    ActionKind.RIGHTS: message("Rights issue"),
    ActionKind.SPIN_OFF: message("Spin-off"),
    ActionKind.MERGER: message("Merger or share exchange"),
    ActionKind.SHARE_TRANSFER: message("Share transfer"),
    ActionKind.COMPANY_SPLIT: message("Company split"),
    ActionKind.DELISTING: message("Delisting"),
}
