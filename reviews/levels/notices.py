"""The notice that tells readers of a wrong close."""

from decimal import Decimal

from calculation.levels.sheet import readable
from calculation.messages import Message, Refusal, bilingual, message
from calculation.outcome import Outcome
from calculation.tables import Cell, Column, ColumnKind, Table
from calculation.timing import Timing
from reviews.committee.models import Proposal
from reviews.committee.services.starting import open_statement
from reviews.core.locks import exclusive
from reviews.core.models import User
from reviews.levels.models import Misstatement


def draft_notice(user: User, misstatement: Misstatement, explanation: str, explanation_ja: str = "") -> Proposal:
    """Open the correction notice, which is then checked and approved like any other.

    Without `explanation_ja`, the notice gives `explanation` in both languages.
    """
    if not explanation.strip():
        raise Refusal("Say what was wrong: the notice must tell its readers.")
    with exclusive():
        if not Misstatement.objects.standing().filter(pk=misstatement.pk).exists():
            raise Refusal("The data has been put back, so the published closes are right and no notice is needed.")
        cause = bilingual(explanation.strip(), explanation_ja.strip() or explanation.strip())
        outcome = _statement(misstatement, cause)
        proposal = open_statement(user, misstatement.rules, f"level-correction:{misstatement.pk}", outcome)
        Misstatement.objects.filter(pk=misstatement.pk).update(notice=proposal)
    return proposal


def error_table(misstatement: Misstatement) -> Table:
    """Each figure that was wrong, as published and with its error, and then the correct ones.

    The correct figures come last because programs read the notice's CSV by the place of a column.
    """
    labels = {
        "level": message("Level"),
        "total_return": message("Total return"),
        "net_total_return": message("Net total return"),
        "divisor": misstatement.rules.levels.divisor_name,
    }
    closes = misstatement.closes
    columns = [Column("date", message("Date"), ColumnKind.TEXT)]
    correct = []
    rows: list[dict[str, Cell]] = [{"date": str(each.published.date)} for each in closes]
    for name, label in labels.items():
        pairs = [(getattr(each.published, name), getattr(each.right, name)) for each in closes]
        if all(published == right for published, right in pairs):
            continue
        columns += [
            Column(name, message("%(figure)s, as published", figure=label)),
            Column(f"{name}_error", message("Size of the error"), ColumnKind.SIGNED),
        ]
        correct.append(Column(f"{name}_right", message("%(figure)s, correct", figure=label)))
        for row, (published, right) in zip(rows, pairs, strict=True):
            error = None if published is None or right is None else published - right
            row |= {name: _cell(published), f"{name}_right": _cell(right), f"{name}_error": _cell(error)}
    note = message(
        "The error is the published figure less the right one. Published closes are not restated: "
        "the corrected data enters with the close of %(day)s.",
        day=misstatement.enters_on,
    )
    return Table("misstated_closes", message("Closes affected"), (*columns, *correct), tuple(rows), note)


def _statement(misstatement: Misstatement, explanation: Message) -> Outcome:
    """It changes no constituent and needs no notice period. Its only date is that on which the right data enters."""
    title = message("Correction to the closes from %(day)s", day=misstatement.closes[0].published.date)
    column = Column("cause", message("Cause"), ColumnKind.TEXT)
    cause = Table("cause", message("What was wrong"), (column,), ({"cause": explanation},))
    timing = Timing(misstatement.enters_on, 0, misstatement.enters_on)
    return Outcome(title, timing, tables=(_opening(misstatement), cause, error_table(misstatement)))


def _opening(misstatement: Misstatement) -> Table:
    worst = misstatement.worst
    if worst.error:
        sentence = message(
            "The closing level of %(day)s was published as %(published)s. The correct level is %(right)s.",
            day=worst.published.date,
            published=f"{worst.published.level:,f}",
            right=f"{worst.right.level:,f}",
        )
    else:
        sentence = message("The closing levels are correct, but other figures that were published with them are not.")
    return Table("opening", message("Summary"), (), (), sentence)


def _cell(figure: Decimal | None) -> Cell:
    return None if figure is None else f"{readable(figure):f}"
