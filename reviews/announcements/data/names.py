from collections.abc import Iterable

from reviews.market.models import Security


def names_of(codes: Iterable[str]) -> dict[str, tuple[str, str]]:
    """Each code's English and Japanese names, empty where none is known."""
    wanted = set(codes)
    known = Security.objects.in_bulk(wanted)
    return {code: (known[code].name, known[code].name_ja) if code in known else ("", "") for code in wanted}
