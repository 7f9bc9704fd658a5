"""Each part of the product has a Japanese catalogue of its own, under locale/."""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from gettext import GNUTranslations
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po

from tools.extraction import Text, texts_in

_PLACEHOLDER = re.compile(r"%\(\w+\)[sdr]|\{\w+\}")
# The one text whose translation fills another place: see `calculation.messages.bilingual`.
_BILINGUAL = ("%(in_english)s", "%(in_japanese)s")
_SUFFIXES = {".py", ".html", ".txt", ".xml"}
# A fixed date keeps an update that changes no text from changing the file.
_CREATED = datetime(2026, 12, 1, tzinfo=UTC)

Translations = dict[Text, str]


@dataclass(frozen=True)
class Part:
    name: str
    sources: list[Path]
    po: Path

    @property
    def mo(self) -> Path:
        return self.po.with_suffix(".mo")

    def texts(self) -> list[Text]:
        return list(dict.fromkeys(text for path in self.sources for text in texts_in(path)))

    def translations(self) -> Translations:
        if not self.po.exists():
            return {}
        entries = read_po(io.BytesIO(self.po.read_bytes()), abort_invalid=True)
        return {_text_of(entry): _wording_of(entry) for entry in entries if entry.id}


def find_parts(root: Path) -> dict[str, Part]:
    sources: dict[str, list[Path]] = {}
    for folder in ("calculation", "reviews", "templates"):
        for path in sorted((root / folder).rglob("*")):
            if path.suffix in _SUFFIXES and "migrations" not in path.parts:
                sources.setdefault(_part_of(path.relative_to(root)), []).append(path)
    return {
        name: Part(name, paths, root / "locale" / name / "ja/LC_MESSAGES/django.po")
        for name, paths in sorted(sources.items())
    }


def update(part: Part, known: Translations) -> None:
    """List the part's present texts, borrowing the wording of any that another part has translated."""
    wording = known | {text: words for text, words in part.translations().items() if words}
    _write(part, {text: wording.get(text, "") for text in part.texts()})


def retire(parts: Iterable[Part], retired: Part) -> None:
    """Keep the Japanese of texts that have left the source. Revisions and log entries store their English for good.

    Call it before `update`, which drops those texts from their own catalogue.
    """
    wording, in_use = retired.translations(), set()
    for part in parts:
        wording |= part.translations()
        in_use.update(part.texts())
    could_be_stored = (text for text in wording if isinstance(text.id, str) and text.context is None)
    _write(retired, {text: wording[text] for text in could_be_stored if wording[text] and text not in in_use})


def retired_part(root: Path) -> Part:
    return Part("retired", [], root / "locale/retired/ja/LC_MESSAGES/django.po")


def _write(part: Part, translations: Translations) -> None:
    if translations or part.po.exists():
        part.po.parent.mkdir(parents=True, exist_ok=True)
        with part.po.open("wb") as file:
            write_po(file, _catalogue(translations), width=0)
        compile_catalogue(part)


def compile_catalogue(part: Part) -> None:
    if part.po.exists():
        part.mo.write_bytes(_compiled(part.translations()))


def faults(part: Part, others: Translations) -> Iterator[str]:
    texts, translations = part.texts(), part.translations()
    for text in texts:
        if fault := _fault(text, translations.get(text, ""), others.get(text)):
            yield f"{fault}: {text.id!r}"
    yield from (f"no longer used: {text.id!r}" for text in translations.keys() - set(texts))
    if translations and (not part.mo.exists() or _entries(part.mo.read_bytes()) != _entries(_compiled(translations))):
        yield "the compiled catalogue is out of date"


def _fault(text: Text, wording: str, elsewhere: str | None) -> str | None:
    english = text.id if isinstance(text.id, str) else text.id[-1]
    if not wording:
        return "not translated"
    if (english, wording) != _BILINGUAL and set(_PLACEHOLDER.findall(english)) != set(_PLACEHOLDER.findall(wording)):
        return "placeholders differ"
    if ("%(" in english or "%%" in english) and "%" in _PLACEHOLDER.sub("", wording.replace("%%", "")):
        return "a per cent sign is not doubled"
    if elsewhere and elsewhere != wording:
        return f"Django merges the catalogues, and another has {elsewhere} (agree with it, or add a context)"
    return None


def _part_of(path: Path) -> str:
    if path.is_relative_to("reviews/market/reading"):
        return "reading"
    if path.is_relative_to("calculation"):
        return "calculation"
    return path.parts[1] if len(path.parts) > 2 else "core"


def _text_of(entry: Message) -> Text:
    return Text(entry.id if isinstance(entry.id, str) else tuple(entry.id), entry.context)


def _wording_of(entry: Message) -> str:
    """Japanese has one form for any number."""
    wording = entry.string if isinstance(entry.string, str | None) else entry.string[0]
    return "" if entry.fuzzy else wording or ""


def _catalogue(translations: Translations) -> Catalog:
    catalogue = Catalog(
        "ja", header_comment="", project="Index Desk", version="1", creation_date=_CREATED, revision_date=_CREATED,
        msgid_bugs_address=" ", last_translator="Index Desk", language_team="Japanese", fuzzy=False,
    )  # fmt: skip
    for text, wording in translations.items():
        catalogue.add(text.id, wording if isinstance(text.id, str) else (wording,), context=text.context)
    return catalogue


def _compiled(translations: Translations) -> bytes:
    file = io.BytesIO()
    write_mo(file, _catalogue({text: wording for text, wording in translations.items() if wording}))
    return file.getvalue()


def _entries(compiled: bytes) -> dict[object, str]:
    """Without the header, which names Babel's version."""
    return {key: wording for key, wording in vars(GNUTranslations(io.BytesIO(compiled)))["_catalog"].items() if key}
