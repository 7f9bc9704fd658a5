import csv
import io
import random
from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reviews.market.reading import Kind
from tests.market.reading.support import PRICES, gzipped, parquet, read, rows, workbook, zipped

FULL_WIDTH = {letter: letter + 0xFEE0 for letter in range(0x21, 0x7F) if chr(letter) not in "-'\"~\\"}
NAMES = ["見本自動車", "サンプル銀行", 'Example, "Ltd."', "Ａ＆Ｂホールディングス", "A; B"]
ENCODINGS = ["utf-8", "utf-8-sig", "cp932", "euc_jp", "utf-16", "utf-16-le"]
JAPANESE = {
    "date": "日付",
    "code": "銘柄コード",
    "close": "終値",
    "value": "売買代金",
    "shares": "発行済株式数",
    "name_ja": "銘柄名",
}


def spell_date(day, pick):
    year, month, number = day.year, day.month, day.day
    era = f"令和{year - 2018}" if day >= date(2019, 5, 1) else f"平成{year - 1988}"
    serial = (day - date(1899, 12, 30)).days
    return pick(
        [
            f"{day}",
            f"{year}/{month}/{number}",
            f"{day:%Y%m%d}",
            f"{serial}",
            f"{year}年{month}月{number}日",
            f"{era}年{month}月{number}日",
            f"{day} 00:00:00",
        ]
    )


def spell_code(code, pick):
    return pick([code, code.lower(), f"{code}0", f"{code}.T", f"{code}.0" if code.isdigit() else code])


def spell_amount(number, pick):
    return pick([f"{number:f}", f"{number:,f}", f"￥{number:,f}", f"{number:f}円"])


def spell(name, value, power, pick):
    if value is None:
        return pick(["", "-", "null", "#VALUE!", "N/A"])
    if name == "name_ja":
        return value
    if name == "free_float":
        text = pick([f"{value}", f"{value * 100}%"])
    elif name in {"date", "code"}:
        text = (spell_date if name == "date" else spell_code)(value, pick)
    else:
        text = spell_amount(value.scaleb(-power), pick)
    return pick([text, text, f" {text} ", text.translate(FULL_WIDTH)])


def made_up_rows(kind, chance):
    monday = date(2015, 1, 5) + timedelta(weeks=chance.randrange(600))
    for code in chance.sample(["7203", "285A", "1301", "130A", "9984"], chance.randint(1, 5)):
        row = {"date": monday + timedelta(chance.randrange(5)), "code": code}
        amount = Decimal(chance.randrange(1, 10**12))
        if kind == Kind.PRICES:
            yield row | {"close": Decimal(chance.randrange(1, 10**6)) / 10, "value": chance.choice([amount, None])}
        elif kind == Kind.SHARES:
            yield row | {"shares": amount, "free_float": chance.choice([Decimal(chance.randint(1, 100)) / 100, None])}
        else:
            yield row | {"name_ja": chance.choice(NAMES)}


def typed_out(table, chance):
    pick = chance.choice
    names = chance.sample(list(table[0]), len(table[0]))
    unit, power = pick([("", 0), ("（百万円）", 6), (" (JPY thousands)", 3)])
    header = [
        pick([name, name.upper(), f" {name.title()} ", JAPANESE.get(name, name)]) + unit * (name == "value")
        for name in names
    ]
    lines = [*pick([[], [["月次の一覧"], []]]), header]
    for row in table:
        lines += [[spell(name, row[name], power * (name == "value"), pick) for name in names], *pick([[], [], [[]]])]
    return lines + pick([[], [[], ["※ 無断転載を禁じます。"]], [["Source: made up"]]])


def saved(lines, chance):
    text = io.StringIO()
    delimiter, quoting = chance.choice(",\t;"), chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(
        text, delimiter=delimiter, quoting=quoting, lineterminator=chance.choice(["\n", "\r\n", "\r"])
    ).writerows(lines)
    content = text.getvalue().encode(chance.choice(ENCODINGS))
    return chance.choice([content, content, zipped({"inner.txt": content})])


@pytest.mark.parametrize("kind", [Kind.PRICES, Kind.SHARES, Kind.SECURITIES])
@pytest.mark.parametrize(
    ("save", "count"), [(saved, 50), (lambda lines, _: workbook(sheet=lines), 2)], ids=["text", "workbook"]
)
def test_any_mix_of_forms_reads_back_the_same_values(kind, save, count):
    exact = float if kind == Kind.PRICES else Decimal
    for seed in range(count):
        chance = random.Random(seed)
        table = list(made_up_rows(kind, chance))
        content = save(typed_out(table, chance), chance)
        reading = read(content)
        if [question.key for question in reading.open_questions] == ["decimal"]:
            reading = read(content, decimal="point")
        expected = [
            {name: exact(cell) if isinstance(cell, Decimal) else cell for name, cell in row.items() if cell}
            for row in table
        ]
        assert rows(reading, kind) == expected, seed


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.sampled_from([b"", b"\x1f\x8b", b"PK\x03\x04", b"PAR1", b"\xff\xfe", b'[{"', b"a,b\n"]), st.binary(max_size=300)
)
def test_arbitrary_bytes_are_refused(start, rest):
    assert not read(start + rest).is_ready


SOUND_FILES = {
    "csv": PRICES.encode(),
    "cp932": "日付,コード,銘柄名,市場・商品区分\n20260105,1111,見本,プライム（内国株式）\n".encode("cp932"),
    "json": b'{"data": [{"Date": "2026-01-05", "Code": "11110", "C": 5.5, "AdjFactor": 0.5}]}',
    "gzip": gzipped(PRICES),
    "zip": zipped({"a.csv": PRICES}),
    "parquet": parquet(date=[date(2026, 1, 5)], code=["7203"], close=[5.5]),
}


def damage(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(content))
        content[at : at + chance.choice([0, 1, 1, 1, 5])] = chance.choice(
            [chance.randbytes(1), b",", b'"', b"\n", b"9", b"e"]
        )
    return bytes(content)


@pytest.mark.parametrize("form", SOUND_FILES)
def test_a_damaged_file_never_crashes_the_reading_or_vanishes_unremarked(form):
    for seed in range(60):
        reading = read(damage(SOUND_FILES[form], random.Random(seed)))
        assert reading.tables or reading.warnings or not reading.is_ready, seed
        assert all(str(finding) for finding in reading.faults + reading.warnings)
