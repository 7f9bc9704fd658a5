"""A real site whose processes a test starts one by one, holds still, and kills."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path

from celery import Celery
from django.conf import settings

from reviews.core.models import Heartbeat, Job, User
from tests.faults.agent import Agent
from tests.faults.controls import Clock, Trap
from tests.faults.launcher import Launched
from tests.support.desk import TODAY
from tests.support.site import Site, wait_until

# No lease runs out until a test moves the clock, however slow the machine is.
LEASE = timedelta(minutes=10)


class Rig(Site):
    def __init__(self, folder, mail, redis=None, **environment):
        self.folder, self.mail, self.redis = Path(folder), mail, redis
        self.controls = self.folder / "controls"
        self.controls.mkdir()
        self.clock = Clock(self.controls)
        self.clock.move_to(TODAY + timedelta(hours=1))
        self.background = ThreadPoolExecutor(20)
        super().__init__(
            folder,
            FAULT_CONTROLS=str(self.controls),
            INDEXDESK_SECRET_KEY=settings.SECRET_KEY,
            INDEXDESK_MAIL_URL=mail.url,
            INDEXDESK_LEASE_SECONDS=str(LEASE.total_seconds()),
            INDEXDESK_SWEEP_SECONDS="0.2",
            **({"REDIS_URL": redis.url} if redis else {}),
            **environment,
        )

    def spawn(self, *words, **environment):
        self.processes.append(Launched(list(map(str, words)), self.environment | environment, self.log))
        return self.processes[-1]

    def kill(self, process):
        # It may not have its own process group yet.
        process.kill()
        super().kill(process)

    def stop(self):
        super().stop()
        self.background.shutdown()

    def celery_app(self):
        """For the test's own process, so that the jobs which it queues reach this site's workers."""
        app = Celery(set_as_current=False, broker=self.redis.url if self.redis else "filesystem://localhost", fixups=[])
        app.conf.task_default_queue = settings.CELERY_TASK_DEFAULT_QUEUE
        if not self.redis:
            folders = ("data_folder_in", "data_folder_out", "control_folder")
            app.conf.broker_transport = "indexsite.broker:Transport"
            app.conf.broker_transport_options = dict.fromkeys(folders, str(self.home / "broker"))
        return app

    def worker(self, processes=1):
        return self.spawn("worker", f"--processes={processes}")

    def scheduler(self):
        return self.spawn("scheduler")

    def web(self, processes=1, threads=4, **environment):
        process = self.spawn("web", "--port", self.port, "--processes", processes, "--threads", threads, **environment)
        wait_until(self.health)
        return process

    def agent(self, username=None):
        return Agent([self.port], User.objects.get(username=username) if username else None)

    def trap(self, command, pattern, places=1):
        return Trap.set(self.controls, command, pattern, places)

    def tripwire(self, command, pattern, times=1):
        """A trap that holds nobody, and only shows that they came by."""
        trap = self.trap(command, pattern, times)
        trap.release()
        return trap

    def wait_for_a_sweep(self):
        """Until a scheduler has made one that began after now."""
        for _ in range(2):
            since = Heartbeat.objects.filter(kind=Heartbeat.Kind.SCHEDULER, seen_at__gt=self.clock.now())
            wait_until(since.exists)

    def pass_a_lease(self):
        self.clock.shift(LEASE)
        self.wait_for_a_sweep()

    def outlast(self, job):
        """Let leases run out until the site gives up on the job's present attempt."""
        job.refresh_from_db()
        attempt = job.this_attempt().filter(state=Job.State.RUNNING)
        wait_until(lambda: self.pass_a_lease() or not attempt.exists())

    def wait_for_jobs(self, *, but=None):
        unfinished = Job.objects.filter(state__in=Job.UNFINISHED).exclude(pk=but and but.pk)
        wait_until(lambda: not unfinished.exists())

    def settle(self):
        """Until the site has nothing more to do."""
        self.wait_for_a_sweep()
        self.wait_for_jobs()
