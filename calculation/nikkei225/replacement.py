"""Who takes a place that falls vacant between reviews (guidebook 2(3)②③)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date

from calculation.choices import Option
from calculation.events.draft import Draft
from calculation.events.tenure import Tenure
from calculation.holdings import Change, ChangeKind, Reason
from calculation.messages import Message, Refusal, message
from calculation.nikkei225 import working
from calculation.nikkei225.balance import Balance
from calculation.nikkei225.entries import entry_holding, sector_on
from calculation.nikkei225.liquidity import Liquidity, rank_by_liquidity
from calculation.nikkei225.review_parameters import GROUP_SIZE, TOP_RANK
from calculation.nikkei225.sectors import Sectors
from calculation.nikkei225.universe import ineligibility
from calculation.parameters import Basis
from calculation.reviewing.discretion import STOCK_INPUT
from calculation.tables import STOCK_COLUMN, Cell, Column, ColumnKind, Table
from calculation.working import inputs
from calculation.working.lines import Dating, Interpretation, Line

_SAME_SECTOR, _BY_PROCEDURE = "2(3)②", "2(3)③"
_REPLACEMENT = Interpretation(
    message(
        "The replacement is the best-ranked non-constituent of the leaver’s sector in the high liquidity group at the "
        "latest base date, if it is still eligible. Failing one, or by an override, the review’s procedure chooses."
    ),
    Basis.CHECKED,
)
_SHOWN = 5
_COLUMNS = (
    Column("rank", message("Liquidity rank")),
    STOCK_COLUMN,
    Column("sector", message("Sector"), ColumnKind.TEXT),
)


@dataclass(frozen=True)
class Place:
    """Left by `leaver`, filled on `day` from the ranking of `base_date`."""

    leaver: str
    day: date
    base_date: date
    by_procedure: bool = False


def add_replacement(draft: Draft, place: Place) -> None:
    liquidity = rank_by_liquidity(draft.situation, place.base_date, draft.situation.edition(place.day))
    balance = _balance(draft, place, liquidity)
    draft.warn_if_provisional(place.base_date)
    if (pick := _named(draft, balance, place) or _by_rule(draft, balance, place)) is None:
        draft.warn("no_candidate", message("No stock of the high liquidity group is free, so the place stays vacant."))
        return
    code, reason = pick
    draft.explain(code, *working.liquidity_lines(liquidity, code), *_pick_lines(draft, balance, place, code, reason))
    holding = entry_holding(draft, code, place.base_date, place.day)
    sector = sector_on(draft.situation, code, place.day)
    draft.changes.append(Change(place.day, code, ChangeKind.ADD, reason, holding, sector=sector))
    draft.tables.append(_candidates(balance, balance.sector_of[code], place.base_date))
    _warn_about(draft, code, place.day)


def same_sector(balance: Balance, place: Place) -> tuple[str, Reason] | None:
    """The most liquid outsider of the leaver's sector in the high liquidity group."""
    sector = balance.sector_of.get(place.leaver)
    if sector is None or (code := balance.best_outsider(sector)) is None:
        return None
    why = message("the most liquid non-constituent of the sector %(sector)s", sector=balance.label(sector))
    return code, _reason("same_sector", why, balance.rank_of[code], place, _SAME_SECTOR)


def by_review_procedure(balance: Balance, place: Place, top_rank: int) -> tuple[str, Reason] | None:
    """An outsider of the top 75 first, else the best of the sector that is most short."""
    best = next(iter(balance.outsiders()), None)
    if best and balance.rank_of[best] <= top_rank:
        why = message("the most liquid non-constituent")
        return best, _reason("high_liquidity", why, balance.rank_of[best], place, _BY_PROCEDURE)
    if (code := balance.next_addition()) is None:
        return None
    why = message("the most liquid non-constituent of the most under-represented sector")
    return code, _reason("sector_balance", why, balance.rank_of[code], place, _BY_PROCEDURE)


def _by_rule(draft: Draft, balance: Balance, place: Place) -> tuple[str, Reason] | None:
    if not place.by_procedure:
        if pick := same_sector(balance, place):
            return pick
        text = message("The sector of %(code)s has no candidate, so the review procedure chose.", code=place.leaver)
        draft.warn("other_sector", text, place.leaver)
    return by_review_procedure(balance, place, draft.situation.edition(place.day)[TOP_RANK])


def _named(draft: Draft, balance: Balance, place: Place) -> tuple[str, Reason] | None:
    among = {code: _label(balance, code) for code in balance.outsiders()}
    stock = replace(STOCK_INPUT, among=tuple(among.items()))
    choice = draft.offer(Option("name_replacement", message("Name another replacement"), _SAME_SECTOR, inputs=(stock,)))
    if choice is None:
        return None
    if (code := choice.values.get(stock.name, "")) not in among:
        raise Refusal(
            "%(code)s cannot be the replacement. Name an eligible stock of the high liquidity group "
            "that is neither a constituent nor due to become one.",
            code=code,
        )
    return code, _reason("named", message("chosen by the index office"), balance.rank_of[code], place, _SAME_SECTOR)


def _balance(draft: Draft, place: Place, liquidity: Liquidity) -> Balance:
    situation, day = draft.situation.with_changes(draft.changes), place.day
    facts, edition, tenure = situation.facts, situation.edition(day), Tenure(situation.membership)
    unavailable = [code for code in liquidity.rank_of if tenure.is_taken(code, day) or ineligibility(facts, code, day)]
    balance = Balance.of(facts, day, edition, liquidity, [*situation.holdings(day), place.leaver], unavailable)
    balance.delete(place.leaver)
    return balance


def _pick_lines(draft: Draft, balance: Balance, place: Place, code: str, reason: Reason) -> Iterator[Line]:
    facts, edition = draft.situation.facts, draft.situation.edition(place.day)
    yield from (working.sector_figure(facts, balance, stock, place.day) for stock in (place.leaver, code))
    yield inputs.rule_value(edition, TOP_RANK if reason.key == "high_liquidity" else GROUP_SIZE)
    if reason.key == "sector_balance" and (sector := balance.sector_of[code]):
        yield from working.gap_lines(balance, code, balance.gaps[sector], edition)
    yield Dating(message("It fills the place of %(code)s on %(day)s.", code=place.leaver, day=place.day))
    yield _REPLACEMENT


def _warn_about(draft: Draft, code: str, day: date) -> None:
    facts = draft.situation.facts
    if (profile := facts.profile(code, day)) and not Sectors(draft.situation.edition(day)).stated(profile):
        text = message("The sector of %(code)s is provisional: it has no Nikkei industry on file.", code=code)
        draft.warn("provisional_sector", text, code)
    if delisting := next((each for each in facts.actions_of(code) if each.delists and each.date > day), None):
        text = message("%(code)s is itself due to be delisted on %(day)s.", code=code, day=delisting.date)
        draft.warn("due_to_leave", text, code)


def _reason(key: str, why: Message, rank: int, place: Place, clause: str) -> Reason:
    explanation = message(
        "Replaces %(code)s: %(why)s, ranked %(rank)s on %(day)s.",
        code=place.leaver,
        why=why,
        rank=rank,
        day=place.base_date,
    )
    return Reason(key, explanation, clause)


def _label(balance: Balance, code: str) -> Message:
    return message(
        "Rank %(rank)s, %(sector)s", rank=balance.rank_of[code], sector=balance.label(balance.sector_of[code])
    )


def _candidates(balance: Balance, sector: str | None, base_date: date) -> Table:
    rows: list[dict[str, Cell]] = [
        {"rank": str(balance.rank_of[code]), "code": code, "sector": balance.label(sector)}
        for code in balance.outsiders()
        if balance.sector_of[code] == sector
    ]
    return Table("candidates", message("Candidates, ranked on %(day)s", day=base_date), _COLUMNS, tuple(rows[:_SHOWN]))
