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
