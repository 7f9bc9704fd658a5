from reviews.levels.models.close import DailyClose, Figures
from reviews.levels.models.hold import Hold
from reviews.levels.models.intraday import IntradayValue, ReceivedTick
from reviews.levels.models.ledger import LedgerEntry, LedgerLine
from reviews.levels.models.misstatement import Misstatement, WrongClose
from reviews.levels.models.outlook import BasePrice, Outlook

__all__ = [
    "BasePrice",
    "DailyClose",
    "Figures",
    "Hold",
    "IntradayValue",
    "LedgerEntry",
    "LedgerLine",
    "Misstatement",
    "Outlook",
    "ReceivedTick",
    "WrongClose",
]
