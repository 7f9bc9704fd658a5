from reviews.announcements.models.mail import AwaitedPerson, OutgoingMail, Subscription
from reviews.announcements.models.notice import Notice, NoticeFile, NoticeStock, Publication

__all__ = ["AwaitedPerson", "Notice", "NoticeFile", "NoticeStock", "OutgoingMail", "Publication", "Subscription"]
