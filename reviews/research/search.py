"""Finding stocks by code or name."""

from functools import lru_cache

from reviews.announcements.search import fold
from reviews.market.models import Security

_folded = lru_cache(maxsize=32_768)(fold)


def matching_codes(text: str) -> list[str]:
    """In code order. Hiragana and katakana, full and half width, and letter case are all alike."""
    wanted = fold(text)
    rows = Security.objects.values_list("code", "name", "name_ja")
    return sorted(row[0] for row in rows if any(wanted in _folded(cell) for cell in row))


def codes_meant(text: str) -> list[str]:
    """The stock whose code `text` begins with, else those that have it as their name, else all that match it."""
    rows = Security.objects.values_list("code", "name", "name_ja")
    wanted, first_word = fold(text), fold(text.split()[0])
    by_code = [code for code, *_names in rows if _folded(code) == first_word]
    by_name = sorted(code for code, *names in rows if wanted in map(_folded, names))
    return by_code or by_name or matching_codes(text)
