from reviews.market.models.fact import Fact, Import
from reviews.market.models.security import Security

__all__ = ["Fact", "Import", "Security"]
