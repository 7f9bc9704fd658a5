"""Why a stock leaves an index, in words. The values are the reasons' keys."""

from enum import StrEnum

from calculation.messages import Message, message


class Cause(StrEnum):
    """Where two fall on one day, the one named first here is given."""

    COMPANY_SPLIT = "company_split"
    SHARE_TRANSFER = "share_transfer"
    MERGER = "merger"
    DELISTING = "delisting"
    TO_BE_DELISTED = "to_be_delisted"
    ALERT = "alert"
    SUPERVISION = "supervision"
    LEFT_PRIME = "left_prime"
    SECTOR_CHANGE = "sector_change"
    LEFT_TOPIX = "left_topix"
    HOLDING_COMPANY = "holding_company"


DESIGNATIONS = frozenset({Cause.TO_BE_DELISTED, Cause.ALERT})
DELISTINGS = frozenset({Cause.SHARE_TRANSFER, Cause.MERGER, Cause.DELISTING})

_WORDS = {
    Cause.COMPANY_SPLIT: (
        message("Company split of %(code)s"),
        message("Its main business passes to %(successor)s on %(day)s."),
    ),
    Cause.SHARE_TRANSFER: (
        message("Share transfer of %(code)s"),
        message("Delisted on %(day)s in a share transfer to %(successor)s."),
    ),
    Cause.MERGER: (
        message("Merger of %(code)s"),
        message("Delisted on %(day)s in a merger or share exchange with %(successor)s."),
    ),
    Cause.DELISTING: (message("Delisting of %(code)s"), message("Delisted on %(day)s.")),
    Cause.TO_BE_DELISTED: (
        message("%(code)s designated as to be delisted"),
        message("Designated as a security to be delisted on %(day)s."),
    ),
    Cause.ALERT: (message("%(code)s put on alert"), message("Designated as a security on alert on %(day)s.")),
    Cause.SUPERVISION: (
        message("%(code)s put under supervision"),
        message("Under supervision since %(day)s, and judged unfit to stay in the index."),
    ),
    Cause.LEFT_PRIME: (message("%(code)s leaves the Prime Market"), message("Leaves the Prime Market on %(day)s.")),
    Cause.SECTOR_CHANGE: (
        message("%(code)s changes sector"),
        message("Moves on %(day)s to a sector that the index does not cover."),
    ),
    Cause.LEFT_TOPIX: (message("%(code)s leaves TOPIX"), message("Leaves TOPIX on %(day)s.")),
    Cause.HOLDING_COMPANY: (
        message("%(code)s becomes a financial holding company"),
        message("A bank or insurance holding company from %(day)s."),
    ),
}


def title_of(cause: Cause, code: str) -> Message:
    return Message(_WORDS[cause][0].text, {"code": code})


def explanation_of(cause: Cause, day: str, successor: str) -> Message:
    return Message(_WORDS[cause][1].text, {"day": day, "successor": successor})
