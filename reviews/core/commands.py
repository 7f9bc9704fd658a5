"""The base of every `indexdesk` command."""

import os
import signal
import sys
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import OperationalError

from calculation.messages import Refusal
from reviews.core import schema
from reviews.core.wording import say


class DeskCommand(BaseCommand):
    """Sets up an empty data folder on first use, and turns a refusal into exit status 1."""

    requires_system_checks = []
    suppressed_base_arguments = {
        *("--version", "--verbosity", "--settings", "--pythonpath"),
        *("--traceback", "--no-color", "--force-color"),
    }

    def execute(self, *args: Any, **options: Any) -> Any:
        try:
            schema.ensure_current()
            return super().execute(*args, **options)
        except Refusal as refusal:
            raise CommandError(say(refusal.message)) from None
        except OperationalError as error:
            raise CommandError(f"The database cannot be used: {error}") from error

    def run_from_argv(self, argv: list[str]) -> None:
        try:
            super().run_from_argv(argv)
            sys.stdout.flush()
        except KeyboardInterrupt:
            sys.exit(128 + signal.SIGINT)
        except BrokenPipeError:
            # The reader, such as `head`, has had enough. Python would complain again as it flushes on exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            sys.exit(128 + signal.SIGPIPE)
