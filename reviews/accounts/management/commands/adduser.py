import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management import CommandError

from reviews.accounts import passwords, people
from reviews.core.commands import DeskCommand
from reviews.core.models import User
from reviews.core.roles import Role


class Command(DeskCommand):
    help = "Add an account, and print the link at which its holder chooses a password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--role", action="append", required=True, choices=Role.values, help="may be repeated")
        parser.add_argument("--email", default="")
        parser.add_argument("--password-stdin", action="store_true", help="read a password instead of printing a link")

    def handle(self, *args: Any, **options: Any) -> None:
        user = User(username=options["username"], email=options["email"])
        try:
            user.full_clean(exclude=["password"], validate_unique=False)
            if options["password_stdin"]:
                password = sys.stdin.readline().rstrip("\r\n")
                validate_password(password, user)
                user.set_password(password)
        except ValidationError as error:
            raise CommandError(" ".join(error.messages)) from None
        people.add(user, [Role(role) for role in options["role"]], by=None)
        if not user.has_usable_password():
            self.stdout.write(settings.SITE_URL + passwords.choosing_path(user))
