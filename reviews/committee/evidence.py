"""A change's working as its row shows it: each input beside the import or the notice that it came from."""

from dataclasses import dataclass, replace

from calculation.choices import Choice
from calculation.corrections import substance
from calculation.holdings import Change
from calculation.messages import Refusal
from calculation.outcome import Outcome
from calculation.working.lines import Figure, Origin, Source, Working
from calculation.working.rows import working_of
from reviews.committee.computing import replay
from reviews.committee.happenings import Happening, happenings
from reviews.committee.models import Proposal, Revision
from reviews.indices.models import DecidedChange, HistoryChange, OpeningConstituent
from reviews.market.known import load_calendar
from reviews.market.provenance import Delivery, deliveries, deliveries_of, deliveries_of_fact
from reviews.market.reading import Kind


@dataclass(frozen=True)
class Provenance:
    """Where an input came from: imports of data, or other proposals on the index."""

    deliveries: tuple[Delivery, ...] = ()
    proposals: tuple[Proposal, ...] = ()


@dataclass(frozen=True)
class Evidence:
    """`is_replayed` marks a revision from release 1.0, which stored no working, so that the rules ran again for it."""

    working: Working
    causes: list[tuple[Happening, Provenance]]
    inputs: list[tuple[Figure, Provenance]]
    overrides: list[Choice]
    is_replayed: bool


def evidence_for(revision: Revision, change: Change) -> Evidence:
    """All of it is as the revision knew it, whatever has been imported since."""
    inputs, outcome = revision.inputs, revision.outcome
    import_id = inputs.pin.import_id
    if not outcome.workings:
        outcome = replace(outcome, workings=_replayed_workings(revision, change))
    working = working_of(change, outcome, load_calendar(import_id), inputs.published)
    causes = happenings([cause.ref for cause in working.causes], import_id).values()
    found = {sources: _provenance(revision, sources) for sources in {figure.sources for figure in working.inputs}}
    return Evidence(
        working,
        [(cause, Provenance(tuple(deliveries_of_fact(cause.ref, cause.day, import_id)))) for cause in causes],
        [(figure, found[figure.sources]) for figure in working.inputs],
        [choice for choice in inputs.choices if _concerns(choice, change.code, outcome)],
        is_replayed=outcome.workings != revision.outcome.workings,
    )


def _replayed_workings(revision: Revision, change: Change) -> tuple[Working, ...]:
    """None unless today's rules, on the revision's own inputs, still give the change."""
    try:
        again = replay(revision)
    except Refusal:
        return ()
    return again.workings if again and substance([change]) <= substance(again.changes) else ()


def _concerns(choice: Choice, code: str, outcome: Outcome) -> bool:
    """Whether the override names this stock, or names no other that is changed and so bears on them all."""
    named = {choice.code, *choice.values.values()} & {change.code for change in outcome.changes}
    return code in named or not (named or choice.code)


def _provenance(revision: Revision, sources: tuple[Source, ...]) -> Provenance:
    imported: list[Delivery] = []
    proposals: list[Proposal] = []
    for source in sources:
        if source.origin != Origin.HOLDINGS:
            imported += deliveries_of(source, revision.inputs.pin.import_id)
        elif deciding := _deciding_proposal(revision, source):
            proposals.append(deciding)
        else:
            imported += _starting_state(revision, source)
    return Provenance(tuple(dict.fromkeys(imported)), tuple(proposals))


def _deciding_proposal(revision: Revision, source: Source) -> Proposal | None:
    """The published or earlier open proposal that stated the holding."""
    inputs = revision.inputs
    for ruling in reversed(inputs.pending):
        if any((change.code, change.date) == (source.code, source.first) for change in ruling.changes):
            return Proposal.objects.get(pk=ruling.matter)
    decided = DecidedChange.objects.filter(decision__in=inputs.pin.decision_ids, code=source.code, date=source.first)
    return Proposal.objects.filter(decision__in=decided.values("decision")).order_by("decision").last()


def _starting_state(revision: Revision, source: Source) -> list[Delivery]:
    stated = {"index": revision.proposal.index, "code": source.code}
    import_id = revision.inputs.pin.import_id
    history = HistoryChange.objects.known_at(import_id).filter(date=source.first, **stated)
    opening = OpeningConstituent.objects.known_at(import_id).filter(**stated)
    return deliveries(history.values_list("imported_by", flat=True), Kind.HISTORY) or deliveries(
        opening.values_list("imported_by", flat=True), Kind.CONSTITUENTS
    )
