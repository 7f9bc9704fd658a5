from reviews.announcements.models.letterhead import Letterhead
from reviews.announcements.models.mail import AwaitedPerson, DeadlineReminder, OutgoingMail, Subscription
from reviews.announcements.models.notice import Notice, NoticeFile, NoticeStock, Publication
from reviews.announcements.models.package import Package

__all__ = [
    "AwaitedPerson",
    "DeadlineReminder",
    "Letterhead",
    "Notice",
    "NoticeFile",
    "NoticeStock",
    "OutgoingMail",
    "Package",
    "Publication",
    "Subscription",
]
