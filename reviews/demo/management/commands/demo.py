import os
from datetime import date
from time import perf_counter
from typing import Any

from django.conf import settings
from django.core.management import CommandError, CommandParser

from calculation.messages import Message, Refusal, message
from reviews.core import clock
from reviews.core.commands import DeskCommand
from reviews.core.processes.serving import LOOPBACK, require_free, serve
from reviews.core.wording import say
from reviews.demo import folder, seeding
from reviews.demo.generator.size import FULL, SMALL
from reviews.demo.models import MarketFeed


class Command(DeskCommand):
    help = "Run the desk on a made-up market, in a folder apart from real data."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--reset", action="store_true", help="Erase the demo's data and start the story again.")
        parser.add_argument("--no-serve", action="store_true", help="Only set the folder up.")
        contents = parser.add_mutually_exclusive_group()
        contents.add_argument("--small", action="store_true", help="520 stocks and one year of prices.")
        contents.add_argument("--empty", action="store_true", help="No market: only the role accounts and the clock.")
        parser.add_argument("--today", type=date.fromisoformat, metavar="YYYY-MM-DD", help="An empty demo's date.")

    def execute(self, *args: Any, **options: Any) -> Any:
        """All that can be refused is refused before the database is erased or set up."""
        try:
            folder.require_demo_folder()
            if options["today"] and not options["empty"]:
                raise Refusal("The made-up market has its own dates. Use --today together with --empty.")
            if not options["no_serve"]:
                require_free(LOOPBACK, options["port"])
            if options["reset"]:
                folder.erase()
        except Refusal as refusal:
            raise CommandError(say(refusal.message)) from None
        return super().execute(*args, **options)

    def handle(self, *, port: int, no_serve: bool, small: bool, empty: bool, today: date | None, **_: Any) -> None:
        started = perf_counter()
        if folder.is_set_up():
            _require_same_contents(small=small, empty=empty)
            folder.resume_clock(today)
        elif empty:
            seeding.seed_empty(today or clock.today())
        else:
            seeding.seed(SMALL if small else FULL, self._tell)
        ready = message(
            "The demo in %(folder)s is ready after %(seconds)s s. Its date is %(day)s.",
            folder=settings.HOME,
            seconds=f"{perf_counter() - started:.1f}",
            day=clock.today(),
        )
        self._tell(ready)
        if not no_serve:
            # Anyone can sign in to a demo, so its scheduler must not take an office's files.
            os.environ.pop("INDEXDESK_INBOX", None)
            serve(port)

    def _tell(self, step: Message) -> None:
        self.stderr.write(say(step), style_func=str)


def _require_same_contents(*, small: bool, empty: bool) -> None:
    feed = MarketFeed.objects.first()
    if (empty and feed) or (small and (feed is None or feed.size != SMALL)):
        raise Refusal("%(folder)s already holds another demo. Add --reset to replace it.", folder=settings.HOME)
