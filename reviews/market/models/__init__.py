from reviews.market.models.disclosures import DividendNotice, FinancialStatement
from reviews.market.models.exchange import Closure, Listing
from reviews.market.models.fact import Fact, Import, Values
from reviews.market.models.prices import EarlyPrices, PriceBlock, PriceMonth
from reviews.market.models.published import BasketHolding, PublishedLevel, PublishedWeight
from reviews.market.models.security import Security
from reviews.market.models.stocks import Action, Classification, Designation, Dividend, ShareRecord, SuggestedSplit
from reviews.market.models.upload import ColumnMapping, Upload, UploadPart
from reviews.market.models.warning import DataWarning

__all__ = [
    "Action",
    "BasketHolding",
    "Classification",
    "Closure",
    "ColumnMapping",
    "DataWarning",
    "Designation",
    "Dividend",
    "DividendNotice",
    "EarlyPrices",
    "Fact",
    "FinancialStatement",
    "Import",
    "Listing",
    "PriceBlock",
    "PriceMonth",
    "PublishedLevel",
    "PublishedWeight",
    "Security",
    "ShareRecord",
    "SuggestedSplit",
    "Upload",
    "UploadPart",
    "Values",
]
