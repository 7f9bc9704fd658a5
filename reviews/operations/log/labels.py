"""Names for the log's actions and subjects. One that has none is shown by its key."""

from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

ACTIONS = {
    "proposal.read": _("Read under embargo"),
    "proposal.opened": _("Proposal opened"),
    "proposal.revised": _("Revision made"),
    "proposal.blocked": _("Calculation refused"),
    "proposal.choice_undone": _("Choice taken back"),
    "proposal.checked": _("Check recorded"),
    "proposal.check_undone": _("Check undone"),
    "proposal.checks_carried": _("Checks carried over"),
    "proposal.question": _("Question asked"),
    "proposal.answer": _("Question answered"),
    "proposal.on_agenda": _("Put on an agenda"),
    "proposal.off_agenda": _("Taken off an agenda"),
    "proposal.opinion": _("Opinion recorded"),
    "proposal.conflict": _("Conflict declared"),
    "proposal.minutes": _("Minutes attached"),
    "proposal.covered": _("Covering paragraph changed"),
    "proposal.previewed": _("Draft notice downloaded"),
    "proposal.sent_back": _("Proposal sent back"),
    "proposal.approved": _("Proposal approved"),
    "proposal.opinions_carried": _("Opinions carried over"),
    "proposal.approval_carried": _("Approval carried over"),
    "proposal.approval_cancelled": _("Approval cancelled"),
    "proposal.exception_requested": _("Exception requested"),
    "proposal.exception_consented": _("Exception granted"),
    "proposal.scheduled": _("Release scheduled"),
    "proposal.unscheduled": _("Release cancelled"),
    "proposal.release_refused": _("Release refused"),
    "proposal.published": _("Proposal published"),
    "proposal.effective": _("Change took effect"),
    "proposal.superseded": _("Proposal corrected"),
    "proposal.withdrawal_requested": _("Withdrawal requested"),
    "proposal.withdrawal_dropped": _("Withdrawal request ended"),
    "proposal.withdrawn": _("Proposal withdrawn"),
    "proposal.lapsed": _("Proposal lapsed"),
    "proposal.reopened": _("Proposal reopened"),
    "proposal.evidence": _("Evidence downloaded"),
    "meeting.called": _("Meeting called"),
    "meeting.changed": _("Meeting changed"),
    "meeting.cancelled": _("Meeting called off"),
    "meeting.attendance": _("Attendance recorded"),
    "meeting.minuted": _("Minutes recorded"),
    "meeting.pack": _("Meeting pack downloaded"),
    "notice.issued": _("Notice issued"),
    "package.frozen": _("Package frozen"),
    "office.changed": _("Office page changed"),
    "import.files": _("Files imported"),
    "import.entry": _("Fact entered by hand"),
    "import.revert": _("Import reverted"),
    "arrival.received": _("File arrived"),
    "arrival.waiting": _("File left to staff"),
    "arrival.discarded": _("File discarded"),
    "arrival.unreadable": _("File not taken"),
    "prices.late": _("Prices late"),
    "edition.entered": _("Edition entered"),
    "edition.approved": _("Edition approved"),
    "edition.withdrawn": _("Edition withdrawn"),
    "close.published": _("Close published"),
    "close.misstated": _("Wrong close found"),
    "close.error_lapsed": _("Level error undone"),
    "hold.raised": _("Close held"),
    "hold.lifted": _("Hold lifted"),
    "hold.release_requested": _("Release of a held close requested"),
    "hold.released": _("Held close released"),
    "backtest.requested": _("Back-test requested"),
    "scenario.started": _("Scenario started"),
    "scenario.deleted": _("Scenario deleted"),
    "user.signed_in": _("Sign-in"),
    "user.added": _("Account added"),
    "user.changed": _("Account changed"),
    "user.deactivated": _("Account deactivated"),
    "user.reactivated": _("Account reactivated"),
    "user.recovered": _("Account recovered"),
    "user.password_changed": _("Password changed"),
    "user.totp_on": _("Two-step sign-in switched on"),
    "user.totp_off": _("Two-step sign-in switched off"),
    "user.totp_reset": _("Two-step sign-in reset"),
    "token.issued": _("Token issued"),
    "token.revoked": _("Token revoked"),
    "job.retried": _("Job retried"),
    "mail.retried": _("Mail retried"),
    "log.exported": _("Log exported"),
    "demo.advanced": _("Demo clock advanced"),
}

SUBJECTS = {
    "proposal": _("Proposal"),
    "meeting": _("Meeting"),
    "notice": _("Notice"),
    "package": _("Daily package"),
    "letterhead": _("Office details"),
    "import": _("Data import"),
    "arrival": _("Arrived file"),
    "latepricesalarm": _("Prices late"),
    "ruleedition": _("Rule edition"),
    "dailyclose": _("Daily close"),
    "hold": _("Held close"),
    "misstatement": _("Wrong close"),
    "scenario": _("Scenario"),
    "user": _("Account"),
    "token": _("Token"),
    "job": _("Job"),
}


def action_name(action: str) -> str:
    return str(ACTIONS.get(action, action))


def subject_name(subject: str) -> str:
    kind, _colon, number = subject.partition(":")
    return f"{SUBJECTS.get(kind, kind)} #{number}"


def subject_query(subject: str) -> str:
    """The query string of a search for everything about this subject."""
    kind, _colon, number = subject.partition(":")
    return urlencode({"subject": kind, "number": number})
