from datetime import date

import pytest

from calculation.registry import INDICES
from reviews.market.loading import import_tables
from tests.announcements.notices import NOW, addition, cap, deletion, name_stocks, propose, publish
from tests.support.editions import amend

MARKET = {
    "securities": """date,code,name,name_ja,market,nikkei_industry
2020-01-06,1301,=Sum Foods,和食品,prime,Foods
2020-01-06,285A,Aoba Memory,アオバメモリ,prime,Electric Machinery
2020-01-06,6674,Kita Battery,北電池,prime,Electric Machinery
2020-01-06,6857,Minato Test,港テスト,prime,Electric Machinery
""",
    "prices": "date,code,close\n"
    + "".join(
        f"{day},1301,1000\n{day},285A,{newcomer}\n{day},6674,1000\n{day},6857,1000\n"
        for day, newcomer in {"2026-02-27": 1000, "2026-03-02": 1000, "2026-03-03": 1000, "2026-03-04": 1200}.items()
    ),
    "actions": "code,action,date,ratio\n1301,split,2026-03-05,1.25\n",
    "openings": "index,date,divisor\nnikkei225,2026-02-27,2\n",
    "constituents": "index,date,code,factor\nnikkei225,2026-02-27,1301,1\nnikkei225,2026-02-27,6857,8.0\n",
    "history": "index,date,code,change,factor\nnikkei225,2026-03-03,6674,add,1\n",
}


@pytest.fixture
def march(db, time_machine):
    """Three named stocks, at 15:30 on 2026-03-05."""
    time_machine.move_to(NOW, tick=False)
    name_stocks()


@pytest.fixture
def review(march):
    return propose(deletion(), cap(), addition())


@pytest.fixture
def notice(review):
    return publish(review)


@pytest.fixture
def market(db, time_machine):
    """A small index taken over on Friday 2026-02-27, with prices to Wednesday 2026-03-04. It is now Thursday."""
    time_machine.move_to(NOW, tick=False)
    amend(INDICES["nikkei225"], size=2)
    amend(INDICES["nikkei225"], date(2026, 3, 3), size=3)
    import_tables(**MARKET)
