import pytest

from calculation.messages import Refusal
from calculation.registry import INDICES
from reviews.core import clock
from reviews.indices.models import Decision
from reviews.indices.situations import official_situation
from reviews.market.importing.reverting import revert
from reviews.market.loading import import_tables
from tests.market.helpers import SECURITIES, doubts, warning_texts

pytestmark = pytest.mark.django_db
OPENING = "index,date,divisor\nnikkei225,2025-06-02,29.61653922\n"
CONSTITUENTS = "index,date,code,factor\nnikkei225,2025-06-02,1111,0.5\nnikkei225,2025-06-02,2222,1\n"
HISTORY = "index,date,code,change\nnikkei225,2025-07-01,2222,delete\n"


@pytest.fixture
def takeover():
    return import_tables(securities=SECURITIES, openings=OPENING, constituents=CONSTITUENTS, history=HISTORY)


def opening():
    return official_situation(INDICES["nikkei225"]).membership.opening


def test_the_three_tables_give_an_index_its_start(takeover):
    assert (str(opening().divisor), [each.code for each in opening().holdings]) == ("29.61653922", ["1111", "2222"])
    assert doubts() == []


def test_a_new_list_of_constituents_replaces_the_old_one_whole(takeover):
    import_tables(constituents="index,date,code,factor\nnikkei225,2025-06-03,1111,0.5\n")
    assert [each.code for each in opening().holdings] == ["1111"]
    assert "its constituents are those of 2025-06-03" in warning_texts()


def test_history_up_to_the_opening_does_not_override_its_list(takeover):
    import_tables(history="index,date,code,change,factor\nnikkei225,2025-04-01,1111,add,0.1\n")
    situation = official_situation(INDICES["nikkei225"])
    assert situation.holdings(opening().date)["1111"] == opening().holdings[0]
    assert "history on or before its opening" in warning_texts()


def test_a_missing_factor_draws_a_warning_only_where_it_is_a_number_of_shares():
    import_tables(
        securities=SECURITIES,
        constituents="index,date,code\nbank-top10,2025-06-02,1111\nnikkei225,2025-06-02,2222\n",
        history="index,date,code,change\nbank-top10,2025-07-01,1111,delete\n",
    )
    assert doubts() == [("takeover", "1111")]


def test_constituents_of_two_days_are_refused():
    with pytest.raises(Refusal, match="taken over on one day"):
        import_tables(constituents=CONSTITUENTS.replace("06-02,2222", "06-03,2222"))


def test_after_the_first_decision_only_a_repeat_is_accepted(takeover):
    Decision.objects.create(index="nikkei225", matter=1, published_at=clock.now())
    assert import_tables(openings=OPENING, constituents=CONSTITUENTS, history=HISTORY) is None
    assert import_tables(openings="index,date,level\nex-financials,2025-06-02,1000\n")
    with pytest.raises(Refusal, match="decision of its own"):
        import_tables(history=HISTORY.replace("2222", "1111"))
    with pytest.raises(Refusal, match="decision of its own"):
        revert(None, takeover, "Wrong files")


def test_an_opening_later_than_today_and_an_unknown_constituent_are_only_warnings():
    next_year = str(clock.today().year + 1)
    import_tables(openings=OPENING.replace("2025", next_year), constituents=CONSTITUENTS.replace("2025", next_year))
    assert doubts() == [("future_date", ""), ("unknown_code", "1111"), ("unknown_code", "2222")]
