"""The tests of eligibility that the guidebooks share."""

from collections.abc import Iterable
from datetime import date

from calculation.facts import Facts
from calculation.holdings import Reason
from calculation.messages import Message, Refusal, message
from calculation.records import ActionKind, DesignationKind, Market, SecurityType
from calculation.reviewing.figures import listing

INELIGIBLE = "ineligible"
MISSING_DATA = "missing_data"
TSE_BANKS = "7050"


def ineligible(explanation: Message | None, clause: str) -> Reason | None:
    return Reason(INELIGIBLE, explanation, clause) if explanation else None


def unlisted(facts: Facts, code: str, day: date) -> Message | None:
    return None if facts.is_listed(code, day) else message("It is not listed on %(day)s.", day=day)


def outside_prime(facts: Facts, code: str, day: date) -> Message | None:
    """Why the stock is no listed common stock of the Prime Market, if it is not."""
    profile = facts.profile(code, day)
    if profile is None or not facts.is_listed(code, day):
        return unlisted(facts, code, day)
    if profile.market != Market.PRIME:
        return message("It is not on the Prime Market.")
    return None if profile.type == SecurityType.COMMON else message("It is not a domestic common stock.")


def designated(facts: Facts, code: str, day: date) -> Message | None:
    designation = facts.exclusion(code, day)
    if designation is None:
        return None
    if designation.designation == DesignationKind.ALERT:
        return message("It has been on alert since %(day)s.", day=designation.designated_on)
    return message("It was designated as to be delisted on %(day)s.", day=designation.designated_on)


def lineage(facts: Facts, code: str, day: date) -> list[str]:
    """The stock, then the companies that it succeeded by technical listing, latest first."""
    codes = [code]
    while (earlier := _predecessor(facts, codes[-1], day)) and earlier not in codes:
        codes.append(earlier)
    return codes


def require_prices(facts: Facts, constituents: Iterable[str], day: date) -> None:
    if lacking := [code for code in constituents if not facts.price(code, day)]:
        raise Refusal(
            "These constituents have no price on or before %(day)s: %(codes)s. Load their prices and calculate again.",
            day=day,
            codes=listing(lacking),
        )


def require_share_counts(facts: Facts, constituents: Iterable[str], day: date) -> None:
    if lacking := [code for code in constituents if not facts.share_count(code, day)]:
        raise Refusal(
            "These constituents have no share count on %(day)s: %(codes)s. Load their shares and calculate again.",
            day=day,
            codes=listing(lacking),
        )


def lacks_market_cap(facts: Facts, code: str, day: date, clause: str) -> Reason | None:
    if not facts.price(code, day):
        return Reason(MISSING_DATA, message("It has no price, so it cannot be ranked."), clause)
    if not facts.share_count(code, day):
        return Reason(MISSING_DATA, message("It has no share count, so it cannot be ranked."), clause)
    return None


def _predecessor(facts: Facts, code: str, day: date) -> str | None:
    if (profile := facts.profile(code, day)) and profile.predecessor:
        return profile.predecessor
    origin = facts.origin_of(code)
    return origin.code if origin and origin.action == ActionKind.SHARE_TRANSFER and origin.date <= day else None
