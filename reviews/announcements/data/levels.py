from dataclasses import fields
from datetime import date

from calculation.index import Index
from reviews.announcements.data.rows import Level
from reviews.levels.public import PublicView


def level_rows(index: Index, first: date, last: date) -> list[Level]:
    columns = [each.name for each in fields(Level)]
    return [Level(*values) for values in PublicView.of(index).closes(first, last).values_list(*columns)]
