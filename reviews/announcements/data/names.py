from collections.abc import Iterable

from calculation.registry import INDICES
from reviews.levels.public import PublicView


def names_of(codes: Iterable[str]) -> dict[str, tuple[str, str]]:
    """Each code's English and Japanese names as the public knows them today, empty where it knows none."""
    views = [PublicView.of(index) for index in INDICES.values()]
    return {code: next(filter(any, (view.names(code) for view in views)), ("", "")) for code in codes}
