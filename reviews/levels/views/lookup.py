from django.http import Http404

from calculation.index import Index
from calculation.registry import INDICES


def index_or_404(slug: str) -> Index:
    if slug not in INDICES:
        raise Http404
    return INDICES[slug]
