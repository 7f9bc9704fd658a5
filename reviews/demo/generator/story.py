"""What happens to the cast, and the day on which each thing becomes known."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from calculation.records import (
    Action,
    ActionKind,
    Classification,
    Designation,
    DesignationKind,
    Dividend,
    HoldingCompany,
    Market,
    ShareRecord,
)
from reviews.demo.generator import cast
from reviews.demo.generator.companies import Company
from reviews.demo.generator.industries import INDUSTRIES

Record = Action | Classification | Designation | Dividend | ShareRecord

LISTING_DAYS = {
    cast.BANK_PARENT: date(2026, 3, 2),
    cast.SPUN_OFF: date(2026, 6, 18),
    cast.DEBUTANT: date(2026, 2, 12),
}
# Bad news costs too little, or strikes too light a stock, for the gate to hold a close.
PRICE_SHOCKS = (
    (cast.FAILED, date(2026, 4, 13), 0.78),
    (cast.FAILED, date(2026, 5, 20), 0.74),
    (cast.SUPERVISED, date(2026, 8, 24), 0.82),
    (cast.SUPERVISED, date(2026, 10, 1), 0.76),
    (cast.TROUBLED_BANK, date(2026, 9, 10), 0.85),
)


class News(NamedTuple):
    known_on: date
    record: Record


class Story:
    def __init__(self, companies: list[Company]) -> None:
        self._companies = companies

    def news(self) -> list[News]:
        return [
            *(News(action.announced_on or action.date, action) for action in self._actions()),
            *(News(designation.designated_on, designation) for designation in self._designations()),
            *self._reclassifications(),
        ]

    def _actions(self) -> Iterator[Action]:
        for part, ratio, announced_on, day in (
            (cast.EARLY_SPLITTER, "5", date(2025, 11, 6), date(2025, 12, 29)),
            (cast.SPLITTING_BANK, "3", date(2026, 2, 13), date(2026, 3, 30)),
            (cast.LATE_SPLITTER, "4", date(2026, 8, 7), date(2026, 9, 29)),
            (cast.REVERSE_SPLITTER, "0.2", date(2026, 11, 6), date(2026, 12, 29)),
        ):
            yield Action(self._code(part), ActionKind.SPLIT, day, Decimal(ratio), announced_on=announced_on)
        for part, survivor, ratio, announced_on, day in (
            (cast.ABSORBED, cast.SURVIVOR, "0.5", date(2026, 2, 10), date(2026, 4, 28)),
            (cast.SUBSIDIARY, cast.OWNER, "0.4", date(2026, 8, 5), date(2026, 9, 29)),
        ):
            code, new_code = self._code(part), self._code(survivor)
            yield Action(code, ActionKind.MERGER, day, Decimal(ratio), new_code=new_code, announced_on=announced_on)
        for part, announced_on, day in (
            (cast.FAILED, date(2026, 5, 19), date(2026, 6, 22)),
            (cast.SUPERVISED, date(2026, 9, 30), date(2026, 11, 2)),
        ):
            yield Action(self._code(part), ActionKind.DELISTING, day, announced_on=announced_on)
        yield Action(
            self._code(cast.REORGANISED_BANK),
            ActionKind.SHARE_TRANSFER,
            date(2026, 2, 26),
            ratio=Decimal(1),
            new_code=self._code(cast.BANK_PARENT),
            new_listing_date=LISTING_DAYS[cast.BANK_PARENT],
            announced_on=date(2025, 11, 7),
        )
        yield Action(
            self._code(cast.CONGLOMERATE),
            ActionKind.SPIN_OFF,
            date(2026, 6, 16),
            ratio=Decimal("0.5"),
            price=Decimal(cast.SPUN_OFF.price),
            new_code=self._code(cast.SPUN_OFF),
            new_listing_date=LISTING_DAYS[cast.SPUN_OFF],
            announced_on=date(2026, 5, 13),
        )
        yield Action(
            self._code(cast.RAISES_CAPITAL),
            ActionKind.RIGHTS,
            date(2026, 6, 10),
            ratio=Decimal("0.25"),
            price=Decimal(1_200),
            announced_on=date(2026, 5, 14),
        )

    def _designations(self) -> Iterator[Designation]:
        for part, kind, day in (
            (cast.FAILED, DesignationKind.SUPERVISION, date(2026, 4, 10)),
            (cast.FAILED, DesignationKind.DELISTING, date(2026, 5, 19)),
            (cast.SUPERVISED, DesignationKind.SUPERVISION, date(2026, 8, 21)),
            (cast.TROUBLED_BANK, DesignationKind.ALERT, date(2026, 9, 9)),
            (cast.SUPERVISED, DesignationKind.DELISTING, date(2026, 9, 30)),
        ):
            yield Designation(self._code(part), kind, day)

    def _reclassifications(self) -> Iterator[News]:
        for part, industry, known_on, day in (
            (cast.TURNS_LENDER, "Other Financial Services", date(2026, 3, 2), date(2026, 4, 1)),
            (cast.STOPS_LENDING, "Services", date(2026, 9, 1), date(2026, 10, 1)),
        ):
            sector = INDUSTRIES[industry].tse_sector
            yield News(known_on, Classification(day, self._code(part), nikkei_industry=industry, tse_sector=sector))
        for part, day in ((cast.DEBUTANT, date(2026, 3, 31)), (cast.SPUN_OFF, date(2026, 7, 31))):
            yield News(LISTING_DAYS[part], Classification(day, self._code(part), topix=True))
        licensed = date(2026, 10, 15)
        yield News(
            licensed, Classification(licensed, self._code(cast.BUYS_A_BANK), holding_company=HoldingCompany.BANK)
        )
        yield News(
            date(2026, 10, 30), Classification(date(2026, 12, 14), self._code(cast.LEAVER), market=Market.STANDARD)
        )

    def _code(self, part: cast.Part) -> str:
        return self._companies[part.place].code
