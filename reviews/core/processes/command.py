from argparse import ArgumentParser
from typing import Any

from django.db import connection

from reviews.core.commands import DeskCommand
from reviews.core.processes.serving import LOOPBACK
from reviews.core.processes.supervisor import end_with_supervisor


class ProcessCommand(DeskCommand):
    """A command that runs until it is stopped."""

    def handle(self, *args: Any, **options: Any) -> None:
        # A connection must not cross a fork.
        connection.close()
        end_with_supervisor()
        self.run(options)

    def run(self, options: dict[str, Any]) -> None:
        raise NotImplementedError


def add_address_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--host", default=LOOPBACK, help="the IPv4 address to listen on (default: %(default)s)")
    parser.add_argument("--port", type=int, default=8000, help="default: %(default)s")
