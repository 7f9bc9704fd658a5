from reviews.committee.models.advice import Conflict, Minutes, Opinion
from reviews.committee.models.covering import CoveringParagraph
from reviews.committee.models.proposal import Proposal, ProposalFact
from reviews.committee.models.questions import Answer, Question
from reviews.committee.models.revision import Revision
from reviews.committee.models.sign_off import Approval, Check, CheckUndoing, NoticeException

__all__ = [
    "Answer",
    "Approval",
    "Check",
    "CheckUndoing",
    "Conflict",
    "CoveringParagraph",
    "Minutes",
    "NoticeException",
    "Opinion",
    "Proposal",
    "ProposalFact",
    "Question",
    "Revision",
]
