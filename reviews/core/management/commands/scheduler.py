from typing import Any

from reviews.core.processes.command import ProcessCommand
from reviews.core.processes.scheduler import run_scheduler
from reviews.core.processes.supervisor import stop_signal


class Command(ProcessCommand):
    help = "Run only the scheduler, which releases notices when they are due and recovers lost jobs."

    def run(self, options: dict[str, Any]) -> None:
        run_scheduler(stop_signal())
