from argparse import ArgumentParser
from typing import Any

from reviews.core.processes.command import ProcessCommand, add_address_arguments
from reviews.core.processes.web import WebServer


class Command(ProcessCommand):
    help = "Run only the web server."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_address_arguments(parser)
        parser.add_argument("--processes", type=int, default=2, help="default: %(default)s")
        parser.add_argument("--threads", type=int, default=4, help="in each process (default: %(default)s)")

    def run(self, options: dict[str, Any]) -> None:
        WebServer(options["host"], options["port"], options["processes"], options["threads"]).run()
