from reviews.core.models.audit_entry import AuditEntry
from reviews.core.models.heartbeat import Heartbeat
from reviews.core.models.job import Job
from reviews.core.models.lock import DeskLock
from reviews.core.models.user import User

__all__ = ["AuditEntry", "DeskLock", "Heartbeat", "Job", "User"]
