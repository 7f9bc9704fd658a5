"""Warnings about a draft: a missing name or translation, and a character that the PDF's font lacks."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext as _

from reviews.announcements.content import Content
from reviews.announcements.drafting import Draft
from reviews.announcements.layout import letter_of
from reviews.announcements.models import Letterhead
from reviews.announcements.phrasing import listed
from reviews.core.encoding import to_json


@dataclass(frozen=True)
class DraftWarning:
    """`address` is the page on which staff fix it."""

    text: str
    address: str = ""


def warnings_about(draft: Draft, contents: Mapping[str, Content]) -> list[DraftWarning]:
    return [
        *_missing_names(draft),
        *_coming_names(draft),
        *_missing_letterhead(draft.letterhead),
        *_missing_covering_paragraphs(draft),
        *_untranslated(contents),
        *_missing_characters(contents),
    ]


def _missing_names(draft: Draft) -> Iterator[DraftWarning]:
    sentences = {
        "name": _("No English name is on file for %(codes)s."),
        "name_ja": _("No Japanese name is on file for %(codes)s."),
    }
    for field, sentence in sentences.items():
        if codes := [code for code, security in draft.securities.items() if not getattr(security, field)]:
            yield DraftWarning(sentence % {"codes": listed(codes)}, reverse("market:securities"))


def _coming_names(draft: Draft) -> Iterator[DraftWarning]:
    last_day = max(subject.proposal.announce_by for subject in draft.subjects)
    later = draft.names_on(max(last_day, draft.day))
    renamed = [
        code
        for code, security in draft.securities.items()
        if (security.name, security.name_ja) != (later[code].name, later[code].name_ja)
    ]
    if renamed:
        sentence = _("%(codes)s will be renamed by %(day)s. Once that happens, the notice needs approving again.")
        yield DraftWarning(sentence % {"codes": listed(renamed), "day": last_day})


def _missing_letterhead(letterhead: Letterhead) -> Iterator[DraftWarning]:
    address = letterhead.get_absolute_url()
    if not (letterhead.issuer and letterhead.contact):
        yield DraftWarning(_("The Office page lacks the issuer’s name or contact."), address)
    written = [texts for name in Letterhead.TEXTS if (texts := getattr(letterhead, name))]
    for language, name in settings.LANGUAGES:
        if any(language not in texts for texts in written):
            sentence = _("The Office page lacks a text in %(language)s, so the other language’s is used.")
            yield DraftWarning(sentence % {"language": name}, address)


def _missing_covering_paragraphs(draft: Draft) -> Iterator[DraftWarning]:
    written = [texts for subject in draft.subjects if (texts := subject.proposal.covering_texts)]
    for language, name in settings.LANGUAGES:
        if any(language not in texts for texts in written):
            yield DraftWarning(_("The covering paragraph has no version in %(language)s.") % {"language": name})


def _untranslated(contents: Mapping[str, Content]) -> Iterator[DraftWarning]:
    """Sentences that read the same in every language were written in only one."""
    for text in sorted(set.intersection(*(set(_sentences(content)) for content in contents.values()))):
        yield DraftWarning(_("This text is not translated: “%(text)s”") % {"text": text})


def _sentences(content: Content) -> Iterator[str]:
    for part in letter_of(content).parts:
        yield from part.paragraphs
        yield from (table.text for table in part.tables if table.text)
    yield from (text for change in content.changes for text in (change.explanation, change.sector) if text)


def _missing_characters(contents: Mapping[str, Content]) -> Iterator[DraftWarning]:
    # Imported here because the PDF library would slow the start of every command.
    from reviews.exports.pdf_text import missing_characters

    printed = "".join(_texts([[content.title, to_json(content.letter)] for content in contents.values()]))
    if missing := missing_characters(printed):
        characters = listed([f"{character} (U+{ord(character):04X})" for character in missing])
        sentence = _("The PDF’s font lacks %(characters)s. Write another character in its place.")
        yield DraftWarning(sentence % {"characters": characters})


def _texts(value: object) -> Iterator[str]:
    """Every string in a JSON value."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
