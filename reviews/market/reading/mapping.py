"""A table that no layout accounts for is read by asking which table it is and which column is which."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from calculation.messages import Message, Refusal, message, verbatim
from reviews.market.reading.accounting import Objection
from reviews.market.reading.cells.text import is_blank, plain, shown
from reviews.market.reading.columns import Column
from reviews.market.reading.headings import Header, heading
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.jpx import DELISTINGS
from reviews.market.reading.layouts.layout import Layout
from reviews.market.reading.layouts.own import OWN
from reviews.market.reading.recognition import Match, is_heading
from reviews.market.reading.results import Question
from reviews.market.reading.schema import SCHEMAS, Kind
from reviews.market.reading.supplying import SUPPLIED
from reviews.market.suspicions import joined

SKIP, AS_RECOGNISED, ABSENT = "skip", "recognised", "-"
_LAYOUTS = {**{kind.value: OWN[kind] for kind in Kind if kind in OWN}, "delistings": DELISTINGS}
TABLES = (
    *((name, SCHEMAS[layout.kind].label if layout.is_own else layout.label) for name, layout in _LAYOUTS.items()),
    (SKIP, message("Leave this file out")),
)
_OR_AS_RECOGNISED = ((AS_RECOGNISED, message("As recognised")), *TABLES)
_NUMERIC = re.compile(r"[-+¥]?[\d.,/: %-]+")


def likely_header(head: list[list[str]]) -> Header | None:
    """The first row of words that is about as wide as the table, if there are figures below it."""
    filled = [[cell for cell in row if not is_blank(cell)] for row in head]
    widths = Counter(len(cells) for cells in filled if len(cells) > 1)
    usual = widths.most_common(1)[0][0] if widths else 2
    for number, cells in enumerate(filled):
        is_wide = len(cells) >= usual or sum(map(is_heading, cells)) > 1
        if is_wide and not any(_NUMERIC.fullmatch(plain(cell)) for cell in cells):
            has_data = any(plain(cell)[:1].isdigit() for row in filled[number + 1 :] for cell in row)
            return Header(number, tuple(head[number])) if has_data else None
    return None


def is_overruled(match: Match, inquiry: Inquiry) -> bool:
    """Whether the user wants a recognised file mapped by hand. Where that could help, it is offered."""
    if inquiry.answers.get(inquiry.file, {}).get("table") not in {None, "", AS_RECOGNISED}:
        return True
    wanted = _LAYOUTS.get(inquiry.given("table"))
    if wanted and inquiry.given("table") != match.layout.kind and wanted is not match.layout:
        # An answer for many files is meant for those that need it, and for those that fit it just as well.
        fits = match.layout.is_own and len(match.header.positions(wanted.columns)) == len(match.positions)
        return inquiry.budget.files == 1 or fits or match.is_loose
    if _is_remapped(match, inquiry):
        return True
    if match.is_loose:
        prompt = message("Some columns are not read. To choose the columns yourself, pick a table.")
        question = Question(inquiry.file, "table", prompt, _OR_AS_RECOGNISED, required=False, answer=AS_RECOGNISED)
        inquiry.reading.questions.append(question)
    return False


def mapped(
    header: Header,
    remembered: Mapping[str, str],
    inquiry: Inquiry,
    recognised: Match | None = None,
    objections: Sequence[Objection] = (),
) -> Match | None:
    """The match that the answers, or those remembered for this header, describe. `None` leaves the file out.

    1. Ask which table it is. Only a recognised file that nothing speaks against has an answer to start with.
    2. Ask for each column. One that an objection calls into question must be pointed out.
    3. Remember the answers, unless it was the file's name that led to them: other files share its header.
    """
    table = _ask_for_table(header, remembered.get("table", ""), inquiry, recognised, objections)
    if table == SKIP:
        return None
    mapping, match = {"table": table}, recognised
    if table != AS_RECOGNISED:
        start = _starting_match(table, header, recognised, remembered, inquiry)
        unsure = {objection.column for objection in objections if objection.column}
        defaults = _defaults(start, remembered if remembered.get("table") == table else {}, unsure, inquiry)
        answers = {
            column.name: _ask_for_column(column, header, defaults[column.name], inquiry)
            for column in start.layout.columns
        }
        inquiry.settle()
        match = _answered_match(start, answers)
        mapping |= {f"column.{name}": answer for name, answer in answers.items()}
    if not objections or any(objection.is_about_the_header for objection in objections):
        inquiry.reading.mappings[header.signature] = mapping
    if all(heading(answer) == heading(remembered.get(key, ABSENT)) for key, answer in mapping.items()):
        inquiry.assume(message("The columns are mapped as they were last time."))
    return match


def _is_remapped(match: Match, inquiry: Inquiry) -> bool:
    """Whether an answer gives one of the layout's columns another of this header's cells."""
    words = match.header.words
    for column in match.layout.columns:
        word, at = heading(inquiry.given(f"column.{column.name}")).word, match.positions.get(column.name)
        if word and word in words and (at is None or words[at] != word):
            return True
    return False


def _ask_for_table(
    header: Header, remembered: str, inquiry: Inquiry, recognised: Match | None, objections: Sequence[Objection]
) -> str:
    prompt = message(
        "The columns %(columns)s are not those of a known layout. Which table is this?",
        columns=", ".join(shown(cell) for cell in header.cells[:12] if cell.strip()),
    )
    default = remembered if recognised or remembered != AS_RECOGNISED else ""
    if recognised:
        prompt = message("The headings fit “%(layout)s”.", layout=recognised.layout.label)
        prompt = joined([prompt, *(objection.reason for objection in objections[:5]), message("Which table is this?")])
        names_a_column = any(inquiry.given(f"column.{column.name}") for column in recognised.layout.columns)
        is_settled = _is_remapped(recognised, inquiry) or (names_a_column and inquiry.budget.files == 1)
        if (is_settled and default in {"", AS_RECOGNISED}) or not (default or objections):
            default = "delistings" if recognised.layout is DELISTINGS else recognised.layout.kind.value
    table = inquiry.ask("table", prompt, choices=_OR_AS_RECOGNISED if recognised else TABLES, default=default)
    inquiry.settle()
    return table


def _starting_match(
    table: str, header: Header, recognised: Match | None, remembered: Mapping[str, str], inquiry: Inquiry
) -> Match:
    """A publisher's layout is kept if it is for this table and has every column that is named."""
    layout = _LAYOUTS[table]
    if recognised and recognised.layout.kind == table and recognised.layout is not DELISTINGS:
        lacking = {column.name for column in layout.columns} - {column.name for column in recognised.layout.columns}
        named = (inquiry.given(f"column.{name}") or remembered.get(f"column.{name}", ABSENT) for name in lacking)
        if all(answer == ABSENT for answer in named):
            return recognised
    return Match(layout, header, header.positions(layout.columns))


def _answered_match(start: Match, answers: Mapping[str, str]) -> Match:
    cells = [cell.strip() for cell in start.header.cells]
    positions = {name: cells.index(answer) for name, answer in answers.items() if answer != ABSENT}
    _check(start.layout, positions, start.header)
    label = message("Mapped by hand to: %(table)s", table=SCHEMAS[start.layout.kind].label)
    return Match(replace(start.layout, label=label, is_own=False), start.header, positions)


def _defaults(start: Match, remembered: Mapping[str, str], unsure: Collection[str], inquiry: Inquiry) -> dict[str, str]:
    """Empty for a column that the user must point out."""
    layout, header = start.layout, start.header
    given = {column.name: inquiry.given(f"column.{column.name}") for column in layout.columns}
    taken = {heading(answer).word for answer in given.values()}
    defaults = {name: header.cells[at].strip() for name, at in start.positions.items() if header.words[at] not in taken}
    defaults |= {name: "" for name in unsure if name in defaults}
    defaults |= {key.removeprefix("column."): answer for key, answer in remembered.items()}
    present = {name for name, answer in given.items() if (answer or defaults.get(name, ABSENT)) != ABSENT}
    wanted = {either[0] for either in layout.missing_marks(present)} - SUPPLIED
    wanted |= {column.name for column in layout.columns if column.required and not inquiry.given(column.name)}
    return {name: defaults.get(name, "" if name in wanted else ABSENT) for name in given}


def _ask_for_column(column: Column, header: Header, default: str, inquiry: Inquiry) -> str:
    names = dict.fromkeys(cell.strip() for cell, word in zip(header.cells, header.words, strict=True) if word)
    choices: list[tuple[str, Message]] = [(name, verbatim(shown(name))) for name in names]
    if not column.required or column.name in SUPPLIED:
        choices.append((ABSENT, message("Not in the file")))

    def named(answer: str) -> str:
        alike = [name for name, _ in choices if heading(name).word == heading(answer).word]
        if not alike:
            raise Refusal("The file has no column “%(name)s”.", name=shown(answer))
        return answer if answer in alike else alike[0]

    prompt = message("Which column holds: %(column)s?", column=column.label)
    return inquiry.ask(f"column.{column.name}", prompt, choices=tuple(choices), read=named, default=default)


def _check(layout: Layout, positions: dict[str, int], header: Header) -> None:
    for position, count in Counter(positions.values()).items():
        if count > 1:
            raise Refusal("The column “%(name)s” is chosen twice.", name=shown(header.cells[position]))
    if missing := layout.missing_marks(positions.keys() | SUPPLIED):
        raise Refusal("Choose a column for at least one of: %(names)s.", names=", ".join(missing[0]))
