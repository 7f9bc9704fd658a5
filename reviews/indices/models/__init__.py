from reviews.indices.models.decision import DecidedChange, Decision
from reviews.indices.models.edition import RuleEdition
from reviews.indices.models.takeover import HistoryChange, IndexOpening, OpeningConstituent

__all__ = ["DecidedChange", "Decision", "HistoryChange", "IndexOpening", "OpeningConstituent", "RuleEdition"]
