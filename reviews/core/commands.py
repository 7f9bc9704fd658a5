"""The base of every `indexdesk` command."""

from typing import Any

from django.core.management import BaseCommand, CommandError, call_command

from calculation.messages import Refusal
from reviews.core.wording import say


class DeskCommand(BaseCommand):
    """Sets up an empty data folder on first use, and turns a refusal into exit status 1."""

    requires_system_checks = []

    def execute(self, *args: Any, **options: Any) -> Any:
        call_command("migrate", verbosity=0)
        try:
            return super().execute(*args, **options)
        except Refusal as refusal:
            raise CommandError(say(refusal.message)) from None
