import json
from datetime import date

from reviews.market.reading import Kind, Source, read_sources
from tests.market.reading.support import PRICES, asked, assumptions, column, fault, read, read_all, rows

FOREIGN = "Vendor export\nDay,Instrument,Last,Traded (JPY mn)\n2026-01-05,7203.T,3050,1.5\n"
MAPPING = {
    "table": "prices",
    "column.date": "Day",
    "column.code": "instrument",
    "column.close": "Last",
    "column.value": "Traded",
}
MAPPED = [{"date": date(2026, 1, 5), "code": "7203", "close": 3050, "value": 1_500_000}]


def test_what_a_file_lacks_is_taken_from_its_name_and_shown():
    reading = read("Date,Close\n2026-01-05,3050\n", "7203.T.csv")
    assert column(reading, "code") == ["7203"]
    assert "Code: 7203, taken from the file's name" in assumptions(reading)
    assert column(read("Code,Close\n7203,3050\n", "daily_20260105.csv"), "date") == [date(2026, 1, 5)]


def test_what_neither_file_nor_name_says_is_asked():
    text = "Date,Close\n2026-01-05,3050\n"
    assert asked(read(text, "prices_2026.csv")) == ["code"]
    assert column(read(text, "prices_2026.csv", code="285a"), "code") == ["285A"]


def test_an_unusable_answer_is_a_fault_and_leaves_the_question_open():
    reading = read("Code,Close\n7203,3050\n", date="yesterday")
    assert "not a date" in fault(reading)
    assert [(question.key, question.suggestion) for question in reading.open_questions] == [("date", "yesterday")]


def test_an_answer_for_one_file_outranks_one_for_all():
    sources = [Source(name, b"Date,Close\n2026-01-05,3050\n") for name in ("a.csv", "b.csv")]
    assert column(read_sources(sources, {"*": {"code": "7203"}, "b.csv": {"code": "6758"}}), "code") == ["7203", "6758"]


def test_an_unknown_table_is_mapped_in_two_steps():
    assert asked(read(FOREIGN)) == ["table"]
    assert asked(read(FOREIGN, table="prices")) == ["column.date", "column.code", "column.close"]
    assert rows(read(FOREIGN, **MAPPING)) == MAPPED


def test_a_mapping_is_remembered_for_the_same_header_in_any_order():
    remembered = json.loads(json.dumps(read(FOREIGN, **MAPPING).mappings))
    reading = read("LAST;Day;Instrument;Traded (JPY mn)\n3050;2026-01-05;7203;1.5\n", mappings=remembered)
    assert rows(reading) == MAPPED
    assert "as they were last time" in assumptions(reading)


def test_files_with_one_header_are_asked_about_once():
    files = [Source("a.csv", FOREIGN.encode()), Source("b.csv", FOREIGN.replace("7203", "6758").encode())]
    assert [question.file for question in read_sources(files).questions] == ["a.csv"]
    assert column(read_sources(files, {"a.csv": MAPPING}), "code") == ["7203", "6758"]


def test_a_mapping_for_every_file_leaves_known_tables_alone():
    reading = read_all({"a.csv": FOREIGN, "b.csv": "date,code,shares\n2026-01-05,7203,5\n"}, **MAPPING)
    assert (rows(reading), column(reading, "shares", Kind.SHARES)) == (MAPPED, [5])


def test_a_recognised_table_with_unread_columns_can_be_mapped_further():
    text = PRICES.replace("value", "Traded")
    assert [(question.key, question.required) for question in read(text).questions] == [("table", False)]
    assert rows(read(text, **{"column.value": "Traded"})) == rows(read(PRICES))


def test_prices_whose_close_has_an_unknown_heading_are_not_loaded_without_it():
    assert asked(read(PRICES.replace("close", "Last"))) == ["table"]


def test_a_mapping_must_name_each_column_once_and_only_those_that_exist():
    assert "chosen twice" in fault(read(FOREIGN, **MAPPING | {"column.high": "Last"}))
    assert "no column “Top”" in fault(read(FOREIGN, **MAPPING | {"column.high": "Top"}))


def test_an_unknown_file_can_be_left_out():
    assert rows(read_all({"a.csv": FOREIGN, "b.csv": PRICES}, table="skip")) == rows(read(PRICES))


def test_a_header_that_fits_two_tables_goes_to_the_one_answered():
    assert read("index,date,level\nnikkei225,2026-01-05,1\n", table="levels").tables[0].kind == Kind.LEVELS
