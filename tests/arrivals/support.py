from reviews.arrivals.models import Arrival
from tests.support.desk import CLIMBER, STOCKS, code

UNKNOWN_TABLE = "Tag,Papier,Kurs\n2026-02-02,1001,1000\n"


def securities(name):
    return f"date,code,name,market\n2026-01-05,7203,{name},prime\n"


def prices(day="2026-02-02", **closes):
    """The small office's unchanged prices, but for `closes`, as in `c1001=1600`."""
    usual = {code(rank): 3000 if code(rank) == CLIMBER else 1000 for rank in range(1, STOCKS + 1)}
    return "date,code,close\n" + "".join(
        f"{day},{stock},{closes.get(f'c{stock}', close)}\n" for stock, close in usual.items()
    )


def states():
    return list(Arrival.objects.order_by("id").values_list("state", flat=True))
