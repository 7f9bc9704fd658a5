"""What a file's rows leave unsaid is taken from above its header or from its name, and shown; or else it is asked."""

import re
from itertools import pairwise
from typing import Any

from calculation.messages import Message, Refusal, message
from reviews.market.reading import naming
from reviews.market.reading.columns import Column, Form
from reviews.market.reading.headings import heading, words_of
from reviews.market.reading.inquiry import Inquiry
from reviews.market.reading.layouts.layout import Layout
from reviews.market.reading.recognition import Match
from reviews.market.reading.results import Row
from reviews.market.reading.schema import DATE, Kind

_PROMPTS = {
    "date": message("The file has no date. From which date does it hold?"),
    "code": message("The file has no code. Which stock is it about?"),
    "designation": message("The file does not say what kind of designation it lists. Which is it?"),
    "index": message("The file does not say which index it is about. Which is it?"),
}
SUPPLIED = frozenset(_PROMPTS)
_DESIGNATION_HINTS = {"supervis|監理|kanri": "supervision", "alert|注意": "alert", "delist|整理|seiri": "delisting"}


def supplied_values(match: Match, above: list[list[str]], inquiry: Inquiry, code: str = "") -> dict[str, Any]:
    """A value for each needed column that the header lacks. `above` is the rows over it; `code` a stated ticker."""
    values = {}
    for column in match.layout.columns:
        if column.name in match.positions:
            continue
        if stated := (code if column.name == "code" else "") or _stated_above(column, above):
            values[column.name] = column.read(stated)
        elif column.required and column.name in SUPPLIED:
            values[column.name] = _ask(column, match.layout, above, inquiry)
        elif column.required:
            raise Refusal("The column “%(name)s” is missing.", name=column.headings.split("|")[0])
    inquiry.settle()
    return values


def redated(rows: list[Row], inquiry: Inquiry) -> list[Row]:
    """A publisher's list holds from its own date, unless the user chooses another."""
    dates = {row.values["date"] for row in rows}
    if len(dates) != 1:
        return rows
    own = dates.pop()
    prompt = message("The list is dated %(date)s. From which date does it hold?", date=own)
    answer = inquiry.ask("date", prompt, read=DATE.read, input="date", default=str(own))
    inquiry.settle()
    if (chosen := DATE.read(answer)) == own:
        return rows
    inquiry.assume(
        message("The list is dated %(own)s, and is loaded as holding from %(chosen)s.", own=own, chosen=chosen)
    )
    return [Row(row.number, row.values | {"date": chosen}) for row in rows]


def _stated_above(column: Column, above: list[list[str]]) -> str:
    """A basket file opens with a small table of its own about the fund."""
    if column.form not in {Form.DATE, Form.CODE}:
        return ""
    for labels, cells in pairwise(above):
        for label, cell in zip(labels, cells, strict=False):
            if heading(label).word in words_of(column.headings) and len(list(filter(None, labels))) > 2:
                return cell.strip()
    return ""


def _ask(column: Column, layout: Layout, above: list[list[str]], inquiry: Inquiry) -> Any:
    names = inquiry.file.split("/")[:-3:-1]
    if layout.kind == Kind.LEVELS:  # a return series goes by its index
        names = [naming.RETURNS.sub("", name) for name in names]
    found = _said(column, names, above, inquiry)
    if inquiry.is_given_for_all(column.name):
        _check_flag(column, layout, found, names[0], above, inquiry)
    answer = inquiry.ask(
        column.name,
        _PROMPTS[column.name],
        choices=column.choices,
        read=column.read,
        input="date" if column.form == Form.DATE else "text",
        default=found,
        suggestion=_hinted_designation(inquiry.file, above) if column.name == "designation" else "",
    )
    if not answer:
        return None
    told: dict[str, str | Message] = {"column": column.label, "value": dict(column.choices).get(answer, answer)}
    if answer == found:
        inquiry.assume(message("%(column)s: %(value)s, taken from the file's name or title.", **told))
    else:
        inquiry.assume(message("%(column)s: %(value)s, as answered.", **told))
    return column.read(answer)


def _check_flag(
    column: Column, layout: Layout, found: str, name: str, above: list[list[str]], inquiry: Inquiry
) -> None:
    """An answer for a single file outranks what is only guessed from its name, but not what the file says.

    A date in a name may be that of the download, and a number within one need not be a code.
    """
    given, titles = inquiry.given(column.name), [" ".join(row) for row in above]
    if column.name == "index" and naming.names_another_index(name):
        raise Refusal("The file's name is that of another index than %(given)s.", given=given)
    if not found or str(column.read(given)) == found:
        return
    if inquiry.budget.files > 1:
        raise Refusal(
            "The file's name or title says %(own)s, but %(given)s was given for every file. Load it on its own.",
            own=found,
            given=given,
        )
    is_a_guess = {
        "date": layout.is_dated_list or not naming.date_in_title(titles),
        "code": not naming.code_in_title(titles) and not name.upper().startswith(found),
    }
    if not is_a_guess.get(column.name):
        raise Refusal(
            "The file's name or title says %(own)s, but %(given)s was given. Correct whichever is wrong.",
            own=found,
            given=given,
        )


def _said(column: Column, names: list[str], above: list[list[str]], inquiry: Inquiry) -> str:
    """What the name and the title say, unless they differ. A file may also go by its workbook or folder."""
    titles = [" ".join(row) for row in above]
    said: set[object] = set()
    if column.name == "date":
        said = {next(filter(None, map(naming.date_in_name, names)), None), naming.date_in_title(titles)}
    elif column.name == "code":
        said = {naming.code_in_path(inquiry.file, inquiry.code_places), naming.code_in_title(titles)}
    elif column.name == "index":
        said = {naming.index_in([names[0], *(cell for row in above for cell in row)])}
    said.discard(None)
    return str(said.pop()) if len(said) == 1 else ""


def _hinted_designation(file: str, above: list[list[str]]) -> str:
    text = " ".join([file, *map(" ".join, above)])
    return next((kind for hint, kind in _DESIGNATION_HINTS.items() if re.search(hint, text, re.IGNORECASE)), "")
