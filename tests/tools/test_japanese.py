"""The catalogues read as a Japanese index office would write."""

import re

import pytest
from django.utils import translation

from calculation.registry import INDICES
from reviews.core.models import User
from reviews.indices.parameter_text import built_in_source
from tests.support.site import ROOT
from tools.catalogues import find_parts

JAPANESE = "[\u3001-\u30ff\u4e00-\u9fff\uff01-\uff5e]"
PLACE = re.compile(r"%\(\w+\)s")
FAULTS = {
    "a space beside a name or a number": f"{JAPANESE}(?<!（算出要領) [!-~]|[!-~] {JAPANESE}",
    "ASCII punctuation": f"{JAPANESE}[:,;(?!]|[:,;]{JAPANESE}",
    "a term that misleads, or a second one for the same thing": (
        "意見なし|^任意$|^修正履歴$|審議を回避|半分の係数で採用|[非未]採用|予告期間|開始値|ウエイト|予定値|配当金総額|集計方法"
    ),
}


@pytest.fixture(scope="module")
def wordings():
    return {PLACE.sub("X", wording) for part in find_parts(ROOT).values() for wording in part.translations().values()}


@pytest.mark.parametrize("pattern", FAULTS.values(), ids=FAULTS)
def test_no_translation_has(wordings, pattern):
    assert len(wordings) > 2000
    assert [wording for wording in wordings if re.search(pattern, wording)] == []


def test_no_built_in_source_is_left_in_english():
    parameters = [parameter for index in INDICES.values() for parameter in index.parameters.values()]
    with translation.override("ja"):
        sources = {built_in_source(entry.source) for parameter in parameters for entry in parameter.history}

    assert [source for source in sources if re.search("[a-z]{3}|[;,] ", source)] == []


@pytest.mark.parametrize(
    ("name", "in_japanese"),
    [("Index staff", "指数担当者"), ("Committee member 2", "委員2"), ("Second approver", "Second approver")],
)
def test_an_account_named_after_its_role_shows_in_the_readers_language(name, in_japanese):
    account = User(username="someone", first_name=name)

    assert str(account) == name
    with translation.override("ja"):
        assert str(account) == in_japanese
