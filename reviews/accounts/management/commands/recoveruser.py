from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from calculation.messages import Refusal, message
from reviews.accounts import passwords, second_factor
from reviews.core import audit
from reviews.core.commands import DeskCommand
from reviews.core.models import User


class Command(DeskCommand):
    help = "Print a link at which someone who is locked out chooses a new password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--lost-phone", action="store_true", help="also reset their two-step sign-in")

    def handle(self, *args: Any, **options: Any) -> None:
        user = User.objects.filter(username=options["username"], is_active=True).first()
        if user is None:
            raise Refusal("There is no active account named %(name)s.", name=options["username"])
        if options["lost_phone"]:
            second_factor.reset(user, by=None)
        summary = message("Printed a password link for %(name)s on the server.", name=user.username)
        audit.record(None, "user.recovered", user, summary)
        self.stdout.write(settings.SITE_URL + passwords.choosing_path(user))
