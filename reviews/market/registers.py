"""The tables that staff can also keep by hand, and how their pages speak of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from reviews.market.importing.tables import FactTable, readable_tables
from reviews.market.reading import SCHEMAS, Column, Kind

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Register:
    """`name` begins the names of an entry's URLs. The list is sorted by `dated_by` and filtered by `grouped_by`."""

    kind: Kind
    name: str
    title: "StrOrPromise"
    lede: "StrOrPromise"
    new: "StrOrPromise"
    grouped_by: str
    dated_by: str = "date"
    unlisted: tuple[str, ...] = ()
    help: Mapping[str, "StrOrPromise"] = field(default_factory=dict)

    @property
    def table(self) -> FactTable:
        return readable_tables()[self.kind]

    @property
    def columns(self) -> tuple[Column, ...]:
        return SCHEMAS[self.kind].columns

    @property
    def url(self) -> str:
        return reverse(f"market:{self.kind}")

    @property
    def new_url(self) -> str:
        return reverse(f"market:{self.name}_new")

    def url_of(self, pk: int, step: str = "") -> str:
        return reverse(f"market:{self.name}{step}", args=[pk])


REGISTERS = (
    Register(
        Kind.SECURITIES,
        "classification",
        _("Listed issues"),
        _("Each row says what is true of a security from its date. An empty cell leaves the earlier value."),
        _("Enter a classification"),
        grouped_by="market",
        unlisted=("name", "name_ja", "listed_on", "predecessor", "isin", "announced_on"),
        help={
            "date": _("The day from which this holds. It may lie in the future."),
            "nikkei_sector": _("Only where it differs from the sector of the stock's Nikkei industry."),
            "predecessor": _("For a technical listing: the code of the company that it continues."),
            "announced_on": _("The public sees it from this day. If empty, from a few business days before its date."),
        },
    ),
    Register(
        Kind.DESIGNATIONS,
        "designation",
        _("Designations"),
        _("Stocks that the exchange has put under supervision or on alert, or has decided to delist."),
        _("Enter a designation"),
        grouped_by="designation",
        dated_by="designated_on",
        help={"lifted_on": _("The first day on which the designation no longer holds.")},
    ),
    Register(
        Kind.ACTIONS,
        "action",
        _("Corporate actions"),
        _("Splits, rights issues, restructurings and delistings. Enter each as soon as it is announced."),
        _("Enter a corporate action"),
        grouped_by="action",
        help={
            "date": _(
                "The ex-date of a split, rights issue or spin-off. The delisting date of a merger, share transfer "
                "or delisting. The effective date of a company split."
            ),
            "ratio": _("New shares for each old one: 2 for a two-for-one split, 0.2 for five into one."),
            "price": _("In yen: the payment per share of a rights issue, or the reference price of a spin-off."),
            "new_code": _("The survivor, the new parent, or the company that is spun off or takes the business."),
            "announced_on": _(
                "Reviews and the public do not see the action before this day. If it is empty, reviews always see it, "
                "and the public does from a few business days before its date."
            ),
        },
    ),
    Register(
        Kind.CLOSURES,
        "closure",
        _("Market closures"),
        _("The calendar knows weekends, national holidays and the new year. These are the other days without trading."),
        _("Enter a closure"),
        grouped_by="kind",
        help={"kind": _("A closure moves deadlines and effective dates. A halt still counts as a business day.")},
    ),
    Register(
        Kind.OPENINGS,
        "opening",
        _("Starting states"),
        _("Each index's state at the close of the day on which the desk takes it over. Its first notice fixes it."),
        _("Enter a starting state"),
        grouped_by="index",
        help={
            "date": _("The same day as the list of constituents that you load."),
            "divisor": _("For a Nikkei index, with all its decimal places."),
            "level": _("For a TOPIX index: that day's close."),
        },
    ),
    Register(
        Kind.HISTORY,
        "past_change",
        _("Loaded history"),
        _("What was decided after the starting state, outside this desk. No review up to the last row is proposed."),
        _("Enter a past change"),
        grouped_by="index",
        unlisted=("planned_factor", "selected_by"),
    ),
)
