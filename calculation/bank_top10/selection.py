"""Choosing the ten banks (guidebook 3(3))."""

from calculation.bank_top10.ranking import Bank, Ranked
from calculation.bank_top10.review_parameters import BUFFER_RANK, SIZE
from calculation.holdings import Reason
from calculation.messages import message
from calculation.reviewing.contest import Contest
from calculation.reviewing.figures import millions
from calculation.reviewing.reconstitution import Seats
from calculation.reviewing.setting import Setting

CLAUSE = "3(3)"


def contest(seats: Seats, ranked: Ranked) -> Contest:
    """Constituents within the top 12 first, then non-constituents, each by market capitalisation."""
    sitting, edition = seats.setting.sitting, seats.setting.edition
    rank_of, buffer = {bank.code: bank.rank for bank in ranked.banks}, edition[BUFFER_RANK]
    contenders = seats.open_to(code for code, rank in rank_of.items() if code not in sitting or rank <= buffer)
    return Contest(contenders, rank_of, sitting, edition[SIZE], buffer)


def select(seats: Seats, ranked: Ranked) -> list[Bank]:
    chosen = contest(seats, ranked).winners
    return [bank for bank in ranked.banks if bank.code in chosen]


def reasons(seats: Seats, ranked: Ranked, selected: list[Bank]) -> dict[str, Reason]:
    return ranked.unranked | {
        bank.code: seats.obstacle(bank.code) or _reason(seats.setting, bank, bank in selected) for bank in ranked.banks
    }


def _reason(setting: Setting, bank: Bank, is_selected: bool) -> Reason:
    buffer, size = setting.edition[BUFFER_RANK], setting.edition[SIZE]
    place = message(
        "Ranked %(rank)s with a market capitalisation of ¥%(cap)s million.",
        rank=bank.rank,
        cap=millions(bank.market_cap),
    )
    if is_selected and bank.code in setting.sitting:
        text = message("%(place)s A constituent within the top %(buffer)s stays.", place=place, buffer=buffer)
    elif is_selected:
        text = message("%(place)s Free places go to the largest non-constituents.", place=place)
    elif bank.code in setting.sitting and bank.rank > buffer:
        text = message("%(place)s A constituent outside the top %(buffer)s is deleted.", place=place, buffer=buffer)
    else:
        text = message(
            "%(place)s All %(size)s places go to constituents within the top %(buffer)s and to larger banks.",
            place=place,
            size=size,
            buffer=buffer,
        )
    return Reason("market_cap" if is_selected else "rank", text, CLAUSE)
