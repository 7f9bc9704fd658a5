"""How a notice is laid out for people. The page, the PDF and the mail all follow it."""

from django.urls import reverse
from django.utils.translation import gettext as _

from calculation.messages import verbatim
from calculation.method import anchor
from calculation.registry import INDICES
from calculation.tables import Cell, Column, Table
from reviews.announcements import first_layout
from reviews.announcements.change_tables import change_label
from reviews.announcements.content import CANCEL, Content, Letter, StatedChange, StatedTable
from reviews.announcements.phrasing import formal_date, formal_moment, listed
from reviews.core import formatting


def letter_of(content: Content) -> Letter:
    return content.letter or first_layout.letter_of(content)


def key_facts(content: Content) -> list[tuple[str, str]]:
    if content.letter is None:
        return first_layout.key_facts(content)
    facts = [(_("Index"), content.index_name), (_("Published at"), formal_moment(content.published_at))]
    if content.base_date:
        facts.append((_("Base date"), formal_date(content.base_date)))
    if content.changes:
        facts.append((_("Effective date"), listed([formal_date(day) for day in content.effective_dates])))
    return facts


def sections(content: Content) -> list[Table]:
    """Every table of the notice, in order."""
    return [as_table(table) for part in letter_of(content).parts for table in part.tables]


def as_table(table: StatedTable) -> Table:
    columns = tuple(Column(column.key, verbatim(column.label), column.kind) for column in table.columns)
    rows = tuple(dict[str, Cell](row) for row in table.rows)
    return Table(table.key, verbatim(table.title), columns, rows, verbatim(table.note) if table.note else None)


def clause_links(content: Content) -> dict[str, str]:
    """The address of each clause that the notice cites, in the method as of the day of the notice."""
    page = f"{reverse('levels:method', args=[content.index])}?on={formatting.day(content.published_at)}"
    cited = {change.clause for change in content.changes}
    return {clause: f"{page}#{anchor(clause)}" for clause in cited if INDICES[content.index].method.explains(clause)}


def change_line(content: Content, change: StatedChange) -> str:
    """One change as a line of plain text. The factors are left to the notice itself."""
    label = change_label(change.change)
    if change.change.startswith(CANCEL):
        label = _("%(change)s, cancelled") % {"change": label}
    return f"{formal_date(change.date)}  {label}  {change.code} {content.name_of(change)}".rstrip()
