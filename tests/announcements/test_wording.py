"""What the notice of each kind of proposal says, in both languages."""

import csv
import io
import json
import re
from dataclasses import replace
from datetime import date

import pytest
from django.utils import translation

from calculation.holdings import Reason
from calculation.messages import message, verbatim
from calculation.public_reasons import public_explanation
from calculation.rulings import Ruling
from calculation.tables import Column, ColumnKind, Table
from reviews.announcements import layout
from reviews.announcements.content import StatedChange
from reviews.announcements.drafting import Draft
from reviews.announcements.notice_files import CHANGE_COLUMNS
from reviews.announcements.office import change_letterhead
from reviews.core import clock
from reviews.indices.decisions import record_decision
from tests.announcements import kinds
from tests.announcements.notices import addition, deletion, file_of, name_stocks, propose, publish
from tests.exports.reading import pdf_pages
from tests.support.desk import code, price_row

NIKKEI, TOP10, DIVIDEND, EX_FINANCIALS = "nikkei225", "bank-top10", "banks-high-dividend", "ex-financials"

# Each kind's title in both languages, then phrases that its PDFs must hold between them.
EXPECTED = {
    (kinds.review, NIKKEI): [
        "Nikkei 225: Periodic review of constituents",
        "日経平均株価の構成銘柄の定期見直しについて",
        "will add Company 10 (1010) and delete Company 460 (1460) from the open on Wednesday, 1 April 2026, "
        "after the close on Tuesday, 31 March 2026.",
        "1010 Company 10 Materials 0.7 High market liquidity.",
        "2026年3月31日（火）の取引終了後に、会社10（1010）の新規採用および会社460（1460）の除外を行い、2026年4月1日（水）",
    ],
    (kinds.alert, NIKKEI): [
        "Nikkei 225: Deletion and replacement of Company 3 (1003)",
        "日経平均株価における会社3（1003）の除外と銘柄補充について",
        "The most liquid non-constituent in Consumer Goods",
        "2026年3月5日（木）に特別注意銘柄に指定",
    ],
    (kinds.alert, TOP10): [
        "Nikkei Bank Stock Top 10: Deletion of Company 2 (1002)",
        "日経銀行株トップ10指数における会社2（1002）の除外について",
        "No replacement is added.",
        "From 12 March 2026, nine constituents remain.",
        "構成銘柄数は9銘柄",
    ],
    (kinds.merger, DIVIDEND): [
        "TOPIX Banks High Dividend: Change of constituents on the merger of Company 2 (1002)",
        "TOPIX銀行業高配当指数における会社2（1002）の合併等に伴う銘柄入れ替えについて",
        "0.45 shares of Company 242 (1242) are allotted for each share of Company 2 (1002).",
        "Index shares Reason 1242 Company 242 1 758,000,000",
    ],
    (kinds.share_transfer, EX_FINANCIALS): [
        "TOPIX Ex-Financials: Change of constituents on the share transfer of Company 3 (1003)",
        "TOPIX Ex-Financialsにおける会社3（1003）の株式移転に伴う銘柄入れ替えについて",
        "is carried in the index at its last price, that of 27 March 2026.",
        "New Holdings (9001) enters at the last price of Company 3 (1003) divided by 0.5.",
        "1003 Company 3 Foods 997,000,000",
    ],
    (kinds.reverse_split, NIKKEI): [
        "Nikkei 225: Change of price adjustment factor on the reverse split of Company 3 (1003)",
        "日経平均株価における会社3（1003）の株式併合に伴う株価換算係数の変更について",
        "1.0 → 0.2 A 1-for-5 reverse split",
        "5株を1株に併合",
    ],
    (kinds.spin_off, NIKKEI): [
        "Nikkei 225: Treatment of the spin-off of New Holdings (9001)",
        "日経平均株価における新ホールディングス（9001）のスピンオフに伴う取り扱いについて",
        "Company 3 (1003) spins off New Holdings (9001), with ex-date 27 March 2026.",
        "only through its listing on 31 March 2026",
        "counts at its reference price of ¥200 until it first trades.",
        "It will then delete New Holdings (9001) from the open on Wednesday, 1 April 2026",
    ],
    (kinds.correction, NIKKEI): [
        "(Correction) Nikkei 225: Change of price adjustment factor on the split of Company 3 (1003)",
        "（訂正）日経平均株価における会社3（1003）の株式分割に伴う株価換算係数の変更について",
        "This notice corrects notice 2026-001.",
        "6 April 2026 1003 Company 3 Consumer Goods 1.0 → 5.0 A 5-for-1 split",
        "30 March 2026 Factor change 1003",
    ],
}


def squeezed(text):
    return "".join(text.split())


def printed(notice):
    return squeezed("".join(page for language in ("en", "ja") for page in pdf_pages(file_of(notice, "pdf", language))))


def ranked(change, key, **figures):
    sentence = message("Ranked %(rank)s for liquidity, within the top %(top)s.", **figures)
    return replace(change, reason=Reason(key, sentence, "2(2)"))


@pytest.mark.parametrize(("kind", "index"), EXPECTED, ids=lambda value: getattr(value, "__name__", value))
def test_each_kind_reads_as_a_providers_notice(office, kind, index):
    kinds.fill_in_the_office_page(office)
    notice = office.publish(kind(office, index)).publication.notice
    english, japanese, *phrases = EXPECTED[kind, index]
    text = printed(notice)

    assert notice.stored_title == {"en": english, "ja": japanese}
    assert [phrase for phrase in [*phrases, "Example Index Office", "指数担当"] if squeezed(phrase) not in text] == []
    assert re.findall(r"\d{4}-\d\d-\d\d|Ranked|\d位", text) == []
    header, *rows = csv.reader(io.StringIO(file_of(notice, "csv").decode("utf-8-sig")))
    assert (tuple(header), {len(row) for row in rows}) == (CHANGE_COLUMNS, {len(header)})


def test_a_share_transfer_gives_the_last_price_in_yen_once_it_is_known(office, time_machine):
    transfer = kinds.share_transfer(office, EX_FINANCIALS)

    def terms(day, language="en"):
        draft = Draft("2026-001", [transfer], clock.now().replace(day=day))
        return draft.contents()[language].letter.parts[0].paragraphs[1]

    time_machine.move_to("2026-03-30 00:00 +00:00")
    assert "¥" not in terms(30)
    office.load(prices=[price_row("2026-03-27", 3) | {"close": "1004.5"}])

    assert "¥" not in terms(27)
    assert terms(30).endswith("divided by 0.5. The last price of Company 3 (1003) was ¥1,004.5.")
    assert terms(30, "ja").endswith("会社3（1003）の最終価格は1,004.5円です。")


def test_a_wide_table_of_figures_is_cut_so_that_no_figure_breaks(march):
    keys = [f"{name}{suffix}" for name in ("level", "return", "net", "divisor") for suffix in ("", "_right", "_error")]
    columns = (Column("date", verbatim("Date"), ColumnKind.TEXT), *(Column(key, verbatim(key)) for key in keys))
    row = {"date": "2026-03-04"} | dict.fromkeys(keys, "123456789012345.67")
    notice = publish(propose(kind="statement", tables=(Table("closes", verbatim("Closes"), columns, (row,)),)))

    page = pdf_pages(file_of(notice, "pdf", "ja"))[0]
    assert (page.count("123,456,789,012,345.67"), page.count("2026年3月4日（水）")) == (12, 4)
    assert [len(table.columns) for table in notice.content.tables] == [13]


def test_a_correction_lists_as_cancelled_what_only_the_earlier_decision_holds(march):
    earlier = propose(kind="event")
    earlier.decision = record_decision(earlier.rules, Ruling(earlier.matter, (addition(),)))
    earlier.save()
    correction = publish(propose(kind="event", corrects=earlier))
    assert [(change.change, change.code) for change in correction.content.changes] == [("cancel_add", "285A")]


def test_a_correction_that_changes_nothing_says_so(march):
    publish(earlier := propose(addition(day=date(2026, 3, 2)), kind="event"))
    [part] = publish(propose(kind="event", corrects=earlier)).content.letter.parts
    assert part.paragraphs == ("It makes no further change to the index.",)


def test_ranks_stay_out_of_every_file_unless_the_office_chooses_otherwise(march, cast):
    change = ranked(addition(), "high_liquidity", rank=987, top=75)
    assert "987" not in json.dumps(publish(propose(change)).stored_content)

    change_letterhead(cast["staff"], {}, shows_ranks=True)
    assert publish(propose(change)).content.changes[0].explanation == "Ranked 987 for liquidity, within the top 75."


def test_a_reason_that_is_not_worded_for_the_public_yet_gives_no_rank_away():
    change = ranked(addition(), "a_new_rule", rank=987, top=75)
    assert str(public_explanation(change)) == "By the guidebook’s rules of selection."


def test_a_reason_of_sector_balance_names_the_sector_and_no_count():
    added = ranked(addition(), "sector_balance", rank=1, top=2)
    deleted = replace(ranked(deletion(), "sector_swap", rank=1, top=2), sector=added.sector)
    assert [str(public_explanation(change)) for change in (added, deleted)] == [
        "Sector balance: Technology is under-represented.",
        "Sector balance: Technology is over-represented.",
    ]


def test_a_later_name_and_a_share_count_that_is_not_public_stay_out(office):
    office.load(
        securities=[{"date": "2026-03-06", "code": code(3), "name": "Tomorrow’s name"}],
        shares=[{"date": "2026-03-10", "code": code(3), "shares": 123, "announced_on": "2026-03-09"}],
    )
    [deleted] = office.publish(kinds.alert(office, EX_FINANCIALS)).publication.notice.content.changes
    assert (deleted.name, deleted.previous_quantity) == ("Company 3", 997_000_000)


def test_a_code_that_passes_to_a_new_company_goes_by_the_new_name(office):
    office.load(
        securities=[
            {"date": "2026-02-02", "code": code(400), "market": "delisted"},
            {"date": "2026-04-01", "code": code(400), "market": "prime", "name": "Newcomer"},
        ]
    )
    assert publish(propose(addition(code(400)))).content.changes[0].name == "Newcomer"


def test_a_days_unrelated_changes_are_not_called_a_replacement(march):
    notice = publish(propose(addition(), deletion(), index=EX_FINANCIALS, kind="event"))
    assert notice.title == "TOPIX Ex-Financials: Changes to constituents"


def test_the_opening_counts_stocks_that_are_too_many_to_name(march):
    name_stocks({str(stock): ("Name", "名") for stock in range(1000, 1004)})
    notice = publish(propose(*(addition(str(stock)) for stock in range(1000, 1004)), deletion()))
    assert "will add 4 stocks and delete 1 stock from" in notice.content.letter.parts[0].paragraphs[0]


@pytest.mark.parametrize(
    ("language", "title", "row"),
    [
        ("en", "+ Additions", ["285A", "Aoba", "0.7", "Ranked 20. (Guidebook: 3(1))"]),
        ("ja", "+ 採用", ["285A", "アオバ", "0.7", "Ranked 20. （算出要領 3(1)）"]),
    ],
)
def test_a_notice_of_the_first_release_keeps_its_layout(notice, language, title, row):
    figures = (addition().holding.factor, None, None, None, None)
    stated = StatedChange(date(2026, 4, 1), "add", "285A", "Aoba", "アオバ", "", *figures, "", "Ranked 20.", "3(1)")
    content = replace(notice.content, language=language, changes=(stated,), letter=None)
    with translation.override(language):
        [table] = layout.sections(content)
        dates = [value for _label, value in layout.key_facts(content)[1:]]
    assert (str(table.title), [table.rows[0][column.key] for column in table.columns]) == (title, row)
    assert dates == ["2026-03-05 15:30 JST", "2026-01-30", "2026-04-01"]
