from argparse import ArgumentParser
from typing import Any

from reviews.core.commands import DeskCommand
from reviews.core.processes import serving
from reviews.core.processes.command import add_address_arguments


class Command(DeskCommand):
    help = "Run the site on your own data: the web server, a worker and the scheduler."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_address_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        serving.serve(options["port"], options["host"])
