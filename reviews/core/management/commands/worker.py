from argparse import ArgumentParser
from typing import Any

from reviews.core.processes.command import ProcessCommand
from reviews.core.processes.worker import run_worker


class Command(ProcessCommand):
    help = "Run only a Celery worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--processes", type=int, default=2, help="jobs at a time (default: %(default)s)")

    def run(self, options: dict[str, Any]) -> None:
        run_worker(options["processes"])
