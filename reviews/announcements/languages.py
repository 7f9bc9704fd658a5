"""The languages in which a notice is issued."""

from django.conf import settings
from django.utils.translation import get_language

LANGUAGES = tuple(code for code, _ in settings.LANGUAGES)


def active_language() -> str:
    language = (get_language() or "").partition("-")[0]
    return language if language in LANGUAGES else settings.LANGUAGE_CODE
