"""J-Quants' streams of dividend notices, financial statements and lists of issues."""

import random
from datetime import date, timedelta
from itertools import pairwise

import pytest
from django.db import transaction

from reviews.market.absences import standing_absences
from reviews.market.importing.reverting import revert
from reviews.market.known import load_facts
from reviews.market.loading import import_tables
from reviews.market.models import Dividend, DividendNotice, FinancialStatement, Listing, ShareRecord
from tests.market.helpers import delivery, doubts

pytestmark = pytest.mark.usefixtures("securities")
NOTICES = "PubDate,Code,RefNo,CARefNo,StatCode,FRCode,DivRate,RecDate,ExDate"
STATEMENTS = "DiscDate,Code,CurPerEn,CurFYEn,DivTotalAnn,ShOutFY"
ISSUES = "Date,Code,CoName,S33,ScaleCat,Mkt"
MARCH, APRIL = "2026-03-31,2026-03-30", "2026-04-30,2026-04-28"
FORECAST = f"2025-11-05,11110,1,1,1,2,25,{MARCH}"
REVISION = f"2026-02-03,11110,2,1,2,2,30,{MARCH}"
DECISION = f"2026-05-14,11110,3,3,1,1,35,{MARCH}"


def load(header, *lines):
    return delivery(stream="\n".join([header, *lines, ""])).store()[0]


def dividends():
    return [
        (str(row.record_date), row.estimate, row.actual, row.announced_on and str(row.announced_on))
        for row in load_facts().dividends_of("1111")
    ]


@pytest.mark.parametrize("order", [1, -1], ids=["in order", "backwards"])
@pytest.mark.parametrize(
    ("later", "expected"),
    [
        ([REVISION], [("2026-03-31", 30, None, None)]),
        ([REVISION, f"2026-02-04,11110,3,1,3,2,30,{MARCH}"], []),
        ([REVISION, "2026-02-04,11110,3,2,3,2,-,-,-"], []),
        ([f"2026-02-03,11110,2,1,2,2,-,{MARCH}"], []),
        ([f"2026-02-03,11110,2,1.0,2,2,30,{APRIL}"], [("2026-04-30", 30, None, None)]),
        ([DECISION, f"2026-05-15,11110,4,3,3,1,35,{MARCH}"], [("2026-03-31", 25, None, None)]),
        ([DECISION, f"2026-07-10,11110,4,3,2,1,36,{MARCH}"], [("2026-03-31", 25, 36, "2026-05-14")]),
        (
            [f"2026-02-03,11110,9,1,2,2,28,{MARCH}", f"2026-02-03,11110,10,1,2,2,29,{MARCH}"],
            [("2026-03-31", 29, None, None)],
        ),
    ],
    ids=["revised", "deleted", "deleted bare", "undecided", "moved", "decision deleted", "corrected", "on one day"],
)
def test_a_later_notice_revises_or_deletes_an_earlier_one(later, expected, order):
    for line in [FORECAST, *later][::order]:
        load(NOTICES, line)
    assert dividends() == expected


def test_a_corrected_total_keeps_the_date_of_its_first_disclosure_beside_the_years_notices():
    load(STATEMENTS, "2026-07-10,11110,2026-03-31,2026-03-31,7100,")
    load(NOTICES, DECISION.replace("05-14", "06-26"))
    load(STATEMENTS, "2026-05-14,11110,2026-03-31,2026-03-31,7000,")
    (dividend,) = load_facts().dividends
    assert (dividend.total, dividend.actual, dividend.announced_on) == (7100, 35, date(2026, 5, 14))


def test_a_notice_leaves_what_another_file_says_of_other_figures():
    load(NOTICES, FORECAST)
    import_tables(dividends="code,record_date,estimate,fixed_on\n1111,2026-03-31,26,2026-06-26\n")
    load(NOTICES, DECISION)
    (dividend,) = load_facts().dividends
    assert (dividend.estimate, dividend.actual, dividend.fixed_on) == (26, 35, date(2026, 6, 26))


def test_a_deletion_reaches_a_dividend_that_was_stored_without_its_notice():
    import_tables(dividends=f"code,record_date,ex_date,estimate\n1111,{MARCH},25\n")
    load(NOTICES, f"2026-02-04,11110,2,1,3,2,25,{MARCH}")
    assert dividends() == []


def test_a_revert_leaves_what_the_other_notices_come_to():
    first = load(NOTICES, FORECAST)
    load(NOTICES, REVISION.replace(",30,", ",25,"))
    deletion = load(NOTICES, f"2026-02-04,11110,3,1,3,2,25,{MARCH}")
    for undone in (deletion, first):
        revert(None, undone, "A test")
        assert dividends() == [("2026-03-31", 25, None, None)]


def test_notices_that_are_loaded_again_are_nothing_new():
    load(NOTICES, FORECAST, REVISION)
    assert load(NOTICES, FORECAST) is None


def test_a_list_of_issues_with_several_dates_is_complete_on_each():
    listed = {"2026-03-02": (1111, 2222, 3333), "2026-03-03": (1111, 3333)}
    load(ISSUES, *(f"{day},{code}0,見本,3450,TOPIX Mid400,0111" for day in listed for code in listed[day]))
    assert [(absence.code, str(absence.date)) for absence in standing_absences()] == [("2222", "2026-03-03")]


def made_up_stream(chance):
    """Each piece is a header and some lines. A list of issues comes in pages of two stocks."""
    pieces, day = [], date(2026, 1, 5)
    references = {code: [] for code in (11110, 22220)}
    for reference in range(1, 13):
        day += timedelta(days=chance.choice([0, 1, 30]))
        code = chance.choice(list(references))
        status = chance.choice([1, 2, 2, 3]) if references[code] else 1
        original = reference if status == 1 else chance.choice(references[code])
        references[code].append(reference)
        terms = f"{chance.choice([1, 2])},{chance.choice([0, 20, 25, 400, '-'])},{chance.choice([MARCH, APRIL, '-,-'])}"
        pieces.append((NOTICES, f"{day},{code},{reference},{original},{status},{terms}"))
    for month in (5, 6, 7):
        figures = f"{chance.choice([7000, 7100, ''])},{chance.choice([900, 950, ''])}"
        pieces.append(
            (STATEMENTS, f"2026-0{month}-14,{chance.choice(list(references))},2026-03-31,2026-03-31,{figures}")
        )
    for listed_on in ("2026-03-02", "2026-03-03"):
        codes = chance.sample([1111, 2222, 3333, 4444, 5555], 4)
        for page in (codes[:2], codes[2:]):
            pieces.append((ISSUES, "\n".join(f"{listed_on},{code}0,見本,3450,TOPIX Mid400,0111" for code in page)))
    return pieces


def facts_after(imports):
    """Each import is a list of files, and each file a list of pieces with one header."""
    with transaction.atomic():
        for files in imports:
            texts = ("\n".join([file[0][0], *(lines for _, lines in file), ""]) for file in files)
            delivery(**{f"file{number}": text for number, text in enumerate(texts)}).store()
        models = (Dividend, ShareRecord, Listing, DividendNotice, FinancialStatement)
        stored = [{str(sorted(row.items())) for row in model.objects.known_at().stated()} for model in models]
        found = stored, set(load_facts().classifications), doubts()
        transaction.set_rollback(True)
    return found


def in_files(pieces):
    return [
        file for header in (NOTICES, STATEMENTS, ISSUES) if (file := [piece for piece in pieces if piece[0] == header])
    ]


@pytest.mark.parametrize("seed", range(8))
def test_a_stream_gives_the_same_facts_however_it_is_split_and_ordered(seed):
    chance = random.Random(seed)
    pieces = made_up_stream(chance)
    whole = facts_after([in_files(pieces)])
    assert whole[0][0], "the stream should leave a dividend to compare"
    chance.shuffle(pieces)
    cuts = [0, *sorted(chance.sample(range(1, len(pieces)), 5)), len(pieces)]
    overlapping = [in_files(pieces[max(start - 1, 0) : end]) for start, end in pairwise(cuts)]
    assert facts_after(overlapping) == whole
    assert facts_after([[[piece] for piece in pieces]]) == whole
    assert facts_after([[[piece]] for piece in pieces]) == whole
