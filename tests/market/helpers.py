from datetime import date

from calculation.calendar import Calendar
from reviews.market.importing.files import Delivery
from reviews.market.models import DataWarning
from reviews.market.reading import Source

SECURITIES = """date,code,name,name_ja,market,topix
2020-01-06,1111,Aoi Steel,葵製鋼,prime,yes
2020-01-06,2222,Kiri Foods,桐食品,prime,yes
"""
SPLIT = "code,action,date,ratio\n1111,split,2025-06-04,2\n"
ALERT = "code,designation,designated_on\n1111,alert,2025-06-03\n"


def closes(*prices, code="1111", first=date(2025, 6, 2)):
    """A prices table with these closes on successive business days."""
    days = (Calendar().after(first, count) for count in range(len(prices)))
    rows = (f"{day},{code},{price},1000000" for day, price in zip(days, prices, strict=True) if price)
    return "\n".join(["date,code,close,value", *rows])


def listed_issues(day, *codes):
    """A complete list in JPX's layout."""
    header = "日付,コード,銘柄名,市場・商品区分,33業種コード,33業種区分,17業種コード,17業種区分,規模コード,規模区分"
    rows = (f"{day},{code},銘柄{code},プライム（内国株式）,3450,鉄鋼,7,鉄鋼・非鉄,7,TOPIX Small 2" for code in codes)
    return "\n".join([header, *rows])


def delivery(answers=None, **files):
    return Delivery([Source(f"{name}.csv", text.encode()) for name, text in files.items()], {"*": answers or {}})


def doubts():
    """The standing warnings, as their kinds and codes."""
    return sorted(DataWarning.objects.known_at().values_list("doubt", "code"))


def warning_texts():
    return " ".join(str(warning) for warning in DataWarning.objects.known_at())
