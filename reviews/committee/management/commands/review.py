import json
from argparse import ArgumentParser
from dataclasses import replace
from datetime import date
from decimal import Decimal
from typing import Any

from calculation.calendar import parse_day
from calculation.holdings import ChangeKind
from calculation.index import Index
from calculation.outcome import Outcome
from calculation.registry import INDICES, index_named
from reviews.committee.computing import run_review
from reviews.committee.inputs import Inputs
from reviews.committee.models import Proposal
from reviews.core import clock
from reviews.core.commands import DeskCommand
from reviews.core.wording import say
from reviews.indices.situations import Pin, current_pin, situation_at
from reviews.market.known import load_facts


class Command(DeskCommand):
    help = "Calculate a periodic review and print it. No constituent changes."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("index", help=", ".join(slug for slug, index in INDICES.items() if index.reviews))
        parser.add_argument("base_date", help="YYYY-MM-DD")
        parser.add_argument("--json", action="store_true", help="print JSON instead of a table")
        parser.add_argument("--edition", metavar="NAME", help="calculate as if this ready-made edition were adopted")

    def handle(self, *_: str, **options: Any) -> None:
        index = index_named(options["index"])
        base_date = parse_day(options["base_date"])
        pin = _pin(index, base_date)
        situation = index.as_if_adopted(situation_at(index, pin), options["edition"])
        outcome = run_review(index, situation, base_date, Inputs(pin))
        warnings = [say(caution.message) for caution in outcome.cautions]
        if base_date > clock.today():
            warnings.append(f"The base date {base_date} is later than today.")
        for warning in warnings:
            self.stderr.write(f"Warning: {warning}")
        if options["json"]:
            self.stdout.write(json.dumps(_document(index, outcome, warnings), ensure_ascii=False))
        else:
            self._print_table(index, outcome)

    def _print_table(self, index: Index, outcome: Outcome) -> None:
        from rich.console import Console
        from rich.table import Table
        from rich.text import Text

        facts, timing = load_facts(), outcome.timing
        table = Table("Change", "Date", "Code", "Name", say(index.factor_name), "Capping ratio", "Reason", box=None)
        for change in outcome.changes:
            profile, holding = facts.profile(change.code, change.date), change.holding
            cells = (
                change.kind + (" (optional)" if change.optional else ""),
                str(change.date),
                change.code,
                profile and (profile.name or profile.name_ja),
                holding and _text(holding.factor),
                holding and _text(holding.capping_ratio),
                say(change.reason.explanation),
            )
            table.add_row(*(Text(cell or "") for cell in cells))
        console = Console()
        if not console.is_terminal:
            console.width = 200
        with console.capture() as captured:
            console.print(table if outcome.changes else "No changes.")
        self.stdout.write(f"{say(index.name)}: {say(outcome.title)}")
        self.stdout.write(f"Announce by {timing.announce_by}; effective {timing.effective_date}\n\n{captured.get()}")
        for standing in outcome.ranking.standings if outcome.ranking else ():
            if standing.stays_in_a_buffer:
                english, japanese = facts.names(standing.code, timing.effective_date)
                why = say(standing.reason.explanation)
                self.stdout.write(f"Stays in a buffer: {standing.code} {english or japanese}. {why}")


def _pin(index: Index, base_date: date) -> Pin:
    """A review that has been published must not find its own changes in its way."""
    own = set(Proposal.objects.filter(index=index.slug, key=str(base_date)).values_list("decision", flat=True))
    pin = current_pin(index)
    return replace(pin, decision_ids=tuple(pk for pk in pin.decision_ids if pk not in own))


def _document(index: Index, outcome: Outcome, warnings: list[str]) -> dict[str, object]:
    def changes(kind: ChangeKind) -> list[dict[str, object]]:
        return [
            {
                "code": change.code,
                "reason": change.reason.key,
                **({"factor": _text(change.holding.factor)} if change.holding else {}),
                "optional": change.optional,
                "explanation": say(change.reason.explanation),
                "clause": change.reason.clause,
            }
            for change in outcome.changes
            if change.kind == kind
        ]

    return {
        "index": index.slug,
        "base_date": str(outcome.timing.base_date),
        "announce_by": str(outcome.timing.announce_by),
        "effective_date": str(outcome.timing.effective_date),
        "additions": changes(ChangeKind.ADD),
        "deletions": changes(ChangeKind.DELETE),
        "factor_changes": changes(ChangeKind.FACTOR),
        "constituents": [
            {
                "code": holding.code,
                "factor": _text(holding.factor),
                "capping_ratio": _text(holding.capping_ratio),
                "planned_factor": _text(holding.planned_factor),
                "selected_by": holding.selected_by,
            }
            for holding in outcome.constituents
        ],
        "ranking": [
            {"code": standing.code, "rank": standing.rank, "verdict": standing.verdict}
            for standing in (outcome.ranking.standings if outcome.ranking else ())
            if standing.rank
        ],
        "warnings": warnings,
    }


def _text(number: Decimal | None) -> str | None:
    return None if number is None else f"{number:f}"
