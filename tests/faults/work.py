"""The work that a fault interrupts: how each piece begins, and what it looks like when it was done exactly once."""

import csv
import io
from datetime import date, timedelta
from decimal import Decimal

from django.core.files.uploadedfile import SimpleUploadedFile

from reviews.announcements.models import Notice, NoticeFile
from reviews.committee.models import Proposal
from reviews.committee.services import preparing, publishing
from reviews.core import clock, jobs
from reviews.core.models import AuditEntry, Job
from reviews.indices.models import Decision
from reviews.levels.models import DailyClose
from reviews.market import uploads
from reviews.market.known import load_facts
from reviews.market.models import Import, UploadPart
from reviews.operations.snapshots import snapshot
from reviews.operations.verification.site import site_faults
from tests.faults.databases import SUBSCRIBER, the_office
from tests.support.desk import BASE_DATE, CLIMBER, LAGGARD, STOCKS, changes_of, price_row
from tests.support.site import wait_until

NEXT_DAY = date(2026, 2, 2)
CHANGES = {("2026-04-01", "add", CLIMBER), ("2026-04-01", "delete", LAGGARD)}


def the_review():
    return Proposal.objects.select_related("revision").get(kind=Proposal.Kind.REVIEW)


def logged(action):
    return AuditEntry.objects.filter(action=action).count()


def as_file(name, rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return SimpleUploadedFile(f"{name}.csv", text.getvalue().encode())


def next_days_prices():
    return [price_row(NEXT_DAY, rank) for rank in range(1, STOCKS + 1)]


def assert_the_books_are_sound():
    """Whatever happened: every job came to its end, and the log, decisions, notices and prices verify."""
    assert not Job.objects.exclude(state=Job.State.DONE).values_list("handler", "state", "traceback")
    with snapshot():
        assert list(site_faults()) == []


class Reviewing:
    def begin(self):
        return preparing.calculate(the_office().staff, the_review(), 0)

    def assert_not_done(self):
        assert (the_review().state, the_review().revisions.count()) == ("due", 0)

    def assert_done_once(self):
        assert (the_review().revisions.count(), logged("proposal.revised")) == (1, 1)
        assert changes_of(the_review()) == CHANGES


class Importing:
    def begin(self):
        """Staff have seen the preview, and press the button."""
        staff = the_office().staff
        self.upload = uploads.receive(staff, [as_file("prices", next_days_prices())])
        jobs.run(self.upload.job_id)
        # A worker may have been quicker to claim it.
        wait_until(Job.objects.filter(pk=self.upload.job_id, state=Job.State.DONE).exists)
        self.upload.refresh_from_db()
        uploads.confirm(staff, self.upload, self.upload.preview.fingerprint)
        return self.upload.job

    def assert_not_done(self):
        assert (Import.objects.count(), load_facts().prices.last_day, UploadPart.objects.count()) == (1, BASE_DATE, 1)

    def assert_done_once(self):
        self.upload.refresh_from_db()
        assert (Import.objects.count(), load_facts().prices.last_day, UploadPart.objects.count()) == (2, NEXT_DAY, 0)
        assert self.upload.result == Import.objects.latest("id")


class Closing:
    def begin(self):
        the_office().load(prices=next_days_prices())
        close = jobs.waiting().get(handler__endswith="close_index")
        for other in jobs.waiting().exclude(pk=close.pk):
            jobs.run(other.pk)
        return close

    def assert_not_done(self):
        assert (self._levels(), logged("close.published")) == ([(BASE_DATE, Decimal(22500))], 1)

    def assert_done_once(self):
        assert self._levels() == [(BASE_DATE, Decimal(22500)), (NEXT_DAY, Decimal(22500))]
        assert logged("close.published") == 2

    def _levels(self):
        return list(DailyClose.objects.values_list("date", "level"))


class Publishing:
    def __init__(self, mail):
        self.mail, self.office = mail, the_office()

    def make_ready(self):
        return self.office.make_ready(self.office.calculated_review())

    def approve(self):
        return self.office.approve(self.office.calculated_review())

    def schedule(self):
        """The time for which the release is set, later today."""
        moment = clock.now() + timedelta(minutes=5)
        publishing.schedule_release(self.office.staff, {self.approve(): 1}, moment)
        return moment

    def assert_not_done(self):
        assert (the_review().state, Decision.objects.count(), logged("proposal.published")) == ("approved", 0, 0)
        assert (Notice.objects.count(), NoticeFile.objects.count(), self.mail.mail_to(SUBSCRIBER)) == (0, 0, [])

    def assert_issued_once(self):
        assert (the_review().state, Decision.objects.count(), logged("proposal.published")) == ("published", 1, 1)
        notice = Notice.objects.get()
        assert (notice.number, {change.code for change in notice.content.changes}) == ("2026-001", {CLIMBER, LAGGARD})
        assert [file.is_intact for file in notice.files.all()] == [True] * 8

    def assert_done_once(self):
        self.assert_issued_once()
        (mail,) = self.mail.mail_to(SUBSCRIBER)
        assert "/announcements/2026-001/" in mail.get_content()
