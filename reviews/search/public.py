"""What anyone may find. It reads the public view and the notices, and nothing else."""

from collections.abc import Collection, Sequence

from calculation.index import Index
from calculation.registry import INDICES
from reviews.announcements.models import Notice, NoticeStock
from reviews.announcements.models.notice import NoticeQuerySet
from reviews.core import clock
from reviews.levels.public import PublicView
from reviews.search.matching import Query, Stock, find_stocks, in_every_language


def public_stocks(query: Query, views: Sequence[PublicView]) -> list[Stock]:
    return find_stocks(query, (view.situation.facts for view in views), clock.today())


def indices_holding(codes: Collection[str], views: Sequence[PublicView]) -> dict[str, list[Index]]:
    """Today's indices of each stock."""
    held = [(view.index, view.situation.membership.stated(view.day)) for view in views] if codes else []
    return {code: [index for index, constituents in held if code in constituents] for code in codes}


def find_notices(query: Query, codes: Collection[str]) -> NoticeQuerySet:
    """Those with a matching number, title or index, and those that name one of the stocks. The latest come first."""
    index_names = {slug: in_every_language(index.name) for slug, index in INDICES.items()}
    headings = Notice.objects.values_list("pk", "number", "index", "stored_title")
    found = {pk for pk, number, slug, titles in headings if query.is_in(number, *titles.values(), *index_names[slug])}
    found.update(NoticeStock.objects.filter(code__in=codes).values_list("notice", flat=True))
    return Notice.objects.filter(pk__in=found).headlines().with_correction_mark()
