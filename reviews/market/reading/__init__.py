"""Turns files, as their publishers and users save them, into clean and typed tables.

This is the one place where input is decoded. It knows neither Django nor the database.
"""

from reviews.market.reading.columns import Column, Form
from reviews.market.reading.reader import read_sources
from reviews.market.reading.results import EVERY_FILE, Answers, Finding, Question, Reading, Row, Snapshot, Source, Table
from reviews.market.reading.row_checks import row_faults
from reviews.market.reading.schema import SCHEMAS, Kind, Schema

__all__ = [
    "EVERY_FILE",
    "SCHEMAS",
    "Answers",
    "Column",
    "Finding",
    "Form",
    "Kind",
    "Question",
    "Reading",
    "Row",
    "Schema",
    "Snapshot",
    "Source",
    "Table",
    "read_sources",
    "row_faults",
]
