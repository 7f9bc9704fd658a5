import gettext

import pytest

from tools.translations import main

PYTHON = """
raise Refusal("Cannot add %(code)s.", code=row["code"])
message("Up" if rising else "Down")
Refusal(row["cause"])
pgettext("verb", "Check")
"""
TEMPLATE = """
    {% translate "Cap 10%" %}
  {% blocktranslate trimmed count n=rows|length %} {{ n }} row {% plural %} {{ n }} rows {% endblocktranslate %}
"""
JAPANESE = {
    'msgid "Cannot add %(code)s."\nmsgstr ': "%(code)sは採用できません。",
    'msgid "Up"\nmsgstr ': "上昇",
    'msgid "Down"\nmsgstr ': "下落",
    'msgid "Check"\nmsgstr ': "確認する",
    'msgid "Cap 10%%"\nmsgstr ': "上限10%%",
    'msgid_plural "%(n)s rows"\nmsgstr[0] ': "%(n)s行",
}


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


def edit(po, old, new):
    assert old in po.read_text()
    po.write_text(po.read_text().replace(old, new))


@pytest.fixture
def po(tmp_path):
    write(tmp_path / "reviews/market/views.py", PYTHON)
    write(tmp_path / "templates/market/page.html", TEMPLATE)
    main(["update"], tmp_path)
    po = tmp_path / "locale/market/ja/LC_MESSAGES/django.po"
    for entry, wording in JAPANESE.items():
        edit(po, f'{entry}""', f'{entry}"{wording}"')
    main(["update"], tmp_path)
    return po


def test_a_translated_part_passes_and_is_compiled(po, tmp_path):
    compiled = gettext.translation("django", tmp_path / "locale/market", ["ja"])

    assert main(["check"], tmp_path) == 0
    assert compiled.pgettext("verb", "Check") == "確認する"
    assert compiled.ngettext("%(n)s row", "%(n)s rows", 2) == "%(n)s行"


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("上昇", "", "not translated: 'Up'"),
        ("%(code)sは", "%(name)sは", "placeholders differ"),
        ("上限10%%", "上限10%", "not doubled"),
        ("下落", "低下", "out of date"),
        ('msgid "Up"', 'msgid "Upward"', "no longer used"),
    ],
)
def test_the_check_names_each_fault(po, tmp_path, capsys, old, new, fault):
    edit(po, old, new)

    assert main(["check"], tmp_path) == 1
    assert fault in capsys.readouterr().out


def test_a_reworded_message_keeps_its_japanese_for_the_rows_that_store_it(po, tmp_path):
    write(tmp_path / "reviews/market/views.py", PYTHON.replace('"Up"', '"Upward"'))
    main(["update"], tmp_path)
    assert gettext.translation("django", tmp_path / "locale/retired", ["ja"]).gettext("Up") == "上昇"

    write(tmp_path / "reviews/market/views.py", PYTHON)
    main(["update"], tmp_path)
    assert main(["check"], tmp_path) == 0
    assert "上昇" not in (tmp_path / "locale/retired/ja/LC_MESSAGES/django.po").read_text()


def test_parts_share_their_wording_and_may_not_disagree(po, tmp_path, capsys):
    write(tmp_path / "reviews/market/reading/cells.py", 'message("Up")')
    main(["update", "reading"], tmp_path)
    assert main(["check"], tmp_path) == 0

    edit(tmp_path / "locale/reading/ja/LC_MESSAGES/django.po", "上昇", "上")

    assert main(["check"], tmp_path) == 1
    assert "another has 上昇" in capsys.readouterr().out
