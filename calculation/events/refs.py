"""Names for facts, by which an event is recognised again."""

from calculation.records import Action, Classification, Designation


def ref_of(fact: Action | Classification | Designation) -> str:
    """The fact's own reference, which survives a correction, or else its natural key."""
    if fact.ref:
        return fact.ref
    match fact:
        case Action():
            return f"{fact.action}-{fact.code}-{fact.date}"
        case Designation():
            return f"{fact.designation}-{fact.code}-{fact.designated_on}"
        case Classification():
            return f"classification-{fact.code}-{fact.date}"
