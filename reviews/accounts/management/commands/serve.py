from argparse import ArgumentParser
from typing import Any

from django.urls import reverse

from reviews.accounts import passwords, people
from reviews.core.commands import DeskCommand
from reviews.core.processes import serving
from reviews.core.processes.command import add_address_arguments


class Command(DeskCommand):
    help = "Run the site on your own data: the web server, a worker and the scheduler."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add_address_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        host, port, advice = options["host"], options["port"], ""
        if not people.has_administrator():
            link = serving.address_of(host, port) + reverse(
                "accounts:first_administrator", args=[passwords.setup_key()]
            )
            advice = f"It has no administrator yet. Create the first one at\n  {link}\n"
        serving.serve(port, host, advice=advice)
