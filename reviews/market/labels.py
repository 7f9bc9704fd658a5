"""The market's terms as the choices of a field."""

from collections.abc import Mapping
from typing import Any

from django.utils.functional import lazy

from calculation.messages import Message
from reviews.core.wording import say
from reviews.market import terms


def _choices(labels: Mapping[Any, Message]) -> dict[str, Any]:
    return {str(value): lazy(say, str)(label) for value, label in labels.items()}


MARKETS = _choices(terms.MARKETS)
SECURITY_TYPES = _choices(terms.SECURITY_TYPES)
HOLDING_COMPANIES = _choices(terms.HOLDING_COMPANIES)
DESIGNATIONS = _choices(terms.DESIGNATIONS)
ACTIONS = _choices(terms.ACTIONS)
