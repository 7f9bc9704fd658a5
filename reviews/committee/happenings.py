"""A fact behind a proposal, put into words."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.db.models import Q
from django.utils.translation import gettext as _

from calculation.records import ActionKind
from calculation.rounding import plain
from calculation.vocabulary import TSE_SECTORS
from reviews.core.wording import say
from reviews.market.models import Action, Classification, Designation


@dataclass(frozen=True)
class Happening:
    ref: str
    code: str
    day: date
    what: str
    is_cancelled: bool
    new_code: str = ""
    details: tuple[tuple[str, object], ...] = ()
    is_split: bool = False

    @property
    def codes(self) -> tuple[str, str]:
        return self.code, self.new_code

    @property
    def walk(self) -> str:
        """Events with the same value share a page, and their proposals go through the workflow together."""
        return f"splits of {self.day}" if self.is_split else self.ref


def happenings(refs: Iterable[str], import_id: int | None = None) -> dict[str, Happening]:
    """Each fact's latest version, or its latest up to an import, by its ref."""
    wanted = Q(ref__in=refs) if import_id is None else Q(ref__in=refs, imported_by__lte=import_id)
    found = [
        *map(_designation, Designation.objects.filter(wanted).order_by("id")),
        *map(_action, Action.objects.filter(wanted).order_by("id")),
        *map(_classification, Classification.objects.filter(wanted).order_by("id")),
    ]
    return {happening.ref: happening for happening in found}


def _designation(fact: Designation) -> Happening:
    details = _stated((_("Lifted on"), fact.lifted_on))
    what = fact.get_designation_display()
    return Happening(fact.ref, fact.code, fact.designated_on, what, fact.retired_by_id is not None, details=details)


def _action(fact: Action) -> Happening:
    details = _stated(
        (_("Ratio"), fact.ratio and plain(fact.ratio)),
        (_("Price"), fact.price and plain(fact.price)),
        (_("New listing on"), fact.new_listing_date),
        (_("Announced on"), fact.announced_on),
    )
    what = fact.get_action_display()
    is_cancelled, is_split = fact.retired_by_id is not None, fact.action == ActionKind.SPLIT
    return Happening(fact.ref, fact.code, fact.date, what, is_cancelled, fact.new_code, details, is_split)


def _classification(fact: Classification) -> Happening:
    sector = TSE_SECTORS.get(fact.tse_sector)
    details = _stated(
        (_("Market"), fact.get_market_display()),
        (_("TSE sector"), sector and say(sector.label)),
        (_("In TOPIX"), {True: _("Yes"), False: _("No"), None: ""}[fact.topix]),
        (_("Holding company"), fact.get_holding_company_display()),
    )
    what = _("New listing") if fact.listed_on == fact.date else _("Change of classification")
    return Happening(fact.ref, fact.code, fact.date, what, fact.retired_by_id is not None, details=details)


def _stated(*details: tuple[str, object]) -> tuple[tuple[str, object], ...]:
    return tuple(detail for detail in details if detail[1])
