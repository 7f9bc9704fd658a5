"""A table in no known layout is read by asking which table it is and which column is which."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from calculation.messages import Message, Refusal, message, verbatim
from reviews.market.reading.cells.text import is_blank, plain, shown
from reviews.market.reading.columns import Column
from reviews.market.reading.headings import Header, heading
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.layout import Layout
from reviews.market.reading.layouts.own import OWN
from reviews.market.reading.recognition import Match, is_heading
from reviews.market.reading.results import Question
from reviews.market.reading.schema import SCHEMAS, Kind
from reviews.market.reading.supplying import SUPPLIED

SKIP, AS_RECOGNISED, ABSENT = "skip", "recognised", "-"
TABLES = (*((kind.value, SCHEMAS[kind].label) for kind in Kind if kind in OWN), (SKIP, message("Leave this file out")))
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
    wanted = next((layout for kind, layout in OWN.items() if kind == inquiry.given("table")), match.layout)
    if match.layout.is_own and wanted.kind != match.layout.kind and not match.unread:
        return len(match.header.positions(wanted.columns)) == len(match.positions)
    if not match.is_loose:
        return False
    # An answer for many files is meant for those that need it.
    remapped = {heading(inquiry.given(f"column.{column.name}")).word for column in match.layout.columns}
    if inquiry.given("table") not in {"", SKIP, AS_RECOGNISED, match.layout.kind}:
        return True
    if any(heading(name).word in remapped for name in match.unread):
        return True
    prompt = message("Some columns are not read. To choose the columns yourself, pick a table.")
    choices = ((AS_RECOGNISED, message("As recognised")), *TABLES)
    inquiry.reading.questions.append(
        Question(inquiry.file, "table", prompt, choices, required=False, answer=AS_RECOGNISED)
    )
    return False


def mapped(header: Header, remembered: Mapping[str, str], inquiry: Inquiry) -> Match | None:
    """The match that the answers, or those remembered for this header, describe. `None` leaves the file out."""
    prompt = message(
        "The columns %(columns)s are not those of a known layout. Which table is this?",
        columns=", ".join(shown(cell) for cell in header.cells[:12] if cell.strip()),
    )
    table = inquiry.ask("table", prompt, choices=TABLES, default=remembered.get("table", ""))
    inquiry.settle()
    if table == SKIP:
        return None
    layout = OWN[Kind(table)]
    defaults = _defaults(layout, header, remembered if remembered.get("table") == table else {}, inquiry)
    answers = {
        column.name: _ask_for_column(column, header, defaults[column.name], inquiry) for column in layout.columns
    }
    inquiry.settle()
    cells = [cell.strip() for cell in header.cells]
    positions = {name: cells.index(answer) for name, answer in answers.items() if answer != ABSENT}
    _check(layout, positions, header)
    mapping = {"table": table} | {f"column.{name}": answer for name, answer in answers.items()}
    inquiry.reading.mappings[header.signature] = mapping
    if all(heading(answer) == heading(remembered.get(key, "")) for key, answer in mapping.items()):
        inquiry.assume(message("The columns are mapped as they were last time."))
    label = message("Mapped by hand to: %(table)s", table=SCHEMAS[layout.kind].label)
    return Match(replace(layout, label=label, is_own=False), header, positions)


def _defaults(layout: Layout, header: Header, remembered: Mapping[str, str], inquiry: Inquiry) -> dict[str, str]:
    """Empty for a column that the user must point out."""
    known = header.positions(layout.columns)
    given = {column.name: inquiry.given(f"column.{column.name}") for column in layout.columns}
    taken = {heading(answer).word for answer in given.values()}
    defaults = {name: header.cells[at].strip() for name, at in known.items() if header.words[at] not in taken}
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
